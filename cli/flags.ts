import type { Flag } from './command.js';

export const SCENARIO = ['<scenario>', 'a YAML or JSON file, a dataset, or a bundled name (see list)'] as const;

export const PLUGIN: Flag = { syntax: '--plugin <file>', help: 'load an SDF of your own; repeats', repeats: true };
export const FORCE: Flag = { syntax: '--force', help: 'replace output files that exist' };
export const REPORT: Flag = { syntax: '--report <file>', help: 'write figures and tables, as one .html file' };
export const ALL: Flag = { syntax: '--all', help: 'show every result in the tables, as --json does' };
export const WORKERS: Flag = { syntax: '--workers <n>', help: 'threads (default: one for each core)' };
export const QUEUE: Flag = { syntax: '--queue <url>', help: 'send the work to the workers of a redis:// queue' };
export const AT: Flag = {
  syntax: '--at <state=value>',
  help: "price at this state; repeats (default: the stationary mean, or a chain's likeliest state)",
  repeats: true,
};
export const MATURITIES: Flag = { syntax: '--maturities <years>', help: 'of bonds and strips, as in 0.25,1,10' };

/** What every command that reads a scenario takes. */
export const SCENARIO_FLAGS: readonly Flag[] = [
  { syntax: '--set <path=value>', help: 'change a field, as in sdf.eis=1.5; repeats', repeats: true },
  { syntax: '--paths <n>', help: 'number of samples, as in 1e6' },
  { syntax: '--years <n>', help: 'length of each sample' },
  { syntax: '--sample <name>', help: 'population, no-disaster, drop-disaster-years or disasters-off' },
  { syntax: '--seed <text>', help: 'any text or number' },
  { syntax: '--method <name>', help: 'exact, integration or log-linear (default: the most exact)' },
  PLUGIN,
];
