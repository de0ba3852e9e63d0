// Runs the benchmark. Each file of sections/ is a section, which exports `summary` and `run(settings)`.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { Command, InvalidArgumentError } from 'commander';

const folder = new URL('sections/', import.meta.url);
const sections = new Map();
for (const file of readdirSync(folder).filter((name) => name.endsWith('.mjs'))) {
  sections.set(file.replace('.mjs', ''), await import(new URL(file, folder)));
}

function sectionNames(text) {
  const names = text.split(',');
  const unknown = names.find((name) => !sections.has(name));
  if (unknown === undefined) return names;
  throw new InvalidArgumentError(`There is no section "${unknown}". Use ${[...sections.keys()].join(', ')}.`);
}

function positive(text) {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a positive number.');
}

const list = [...sections].map(([name, { summary }]) => `  ${name.padEnd(12)} ${summary}`).join('\n');
const { only = [...sections.keys()], ...settings } = new Command('npm run bench --')
  .option('--only <sections>', 'the sections to run, separated by commas', sectionNames)
  .option('--rounds <count>', 'how many times each contender runs', (text) => Math.ceil(positive(text)), 5)
  .option('--scale <factor>', 'multiplies the size of every job', positive, 1)
  .option('--cpu', 'compare one-thread jobs by CPU time, as on a busy machine', false)
  .addHelpText(
    'after',
    `\nSections:\n${list}\n\nPeers come from $PYTHON and each python3 on the PATH, and from $CC and $CXX.`,
  )
  .parse()
  .opts();

console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.versions.node}`);
console.log(`Medians of ${settings.rounds} interleaved rounds, with the least and the greatest in brackets.`);
for (const name of only) {
  const { summary, run } = sections.get(name);
  console.log(`\n${name}: ${summary}\n`);
  try {
    await run(settings);
  } catch (error) {
    console.error(`${name} failed: ${error.message}`);
    process.exitCode = 1;
  }
}
