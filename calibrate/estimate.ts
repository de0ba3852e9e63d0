import { listNames, nameKey, quote } from '../files/names.js';
import { checkOutput, writeOutput } from '../files/output.js';
import { InputError } from '../src/errors.js';
import type { Results } from '../src/results.js';
import { canonicalSeed } from '../src/scenario/numbers.js';
import { VERSION } from '../src/version.generated.js';
import type { ReadOptions } from './data/options.js';
import { type Reading, readPanel } from './data/panel.js';
import { dataMoments } from './data-moments.js';
import { disasterStatistics } from './disaster-statistics.js';
import { type Episode, findEpisodes, normalGrowth, RULES, type Rule } from './episodes.js';

export interface EstimateOptions extends ReadOptions {
  /** The smallest fractional fall that is a disaster. The default is 0.1. */
  readonly threshold?: number;
  /** The default is `consecutive`. */
  readonly rule?: Rule;
  /** Of the bootstrap. The default is 1. */
  readonly seed?: string | number;
  /** Writes a scenario with these estimates. */
  readonly out?: string;
  readonly force?: boolean;
}

export interface EstimateOutput {
  format: 1;
  version: string;
  command: 'estimate';
  warnings: string[];
  read: Reading;
  rule: Rule;
  threshold: number;
  seed: string | number;
  episodes: Episode[];
  results: Results;
}

/** Disasters and moments from a table of real consumption or output, and of returns. */
export async function estimate(file: string, options: EstimateOptions = {}): Promise<EstimateOutput> {
  const { rule = 'consecutive', threshold = 0.1, out } = options;
  const seed = canonicalSeed(String(options.seed ?? 1));
  checkOptions({ ...options, rule, threshold });
  if (out !== undefined) await checkOutput(out, options);
  const warnings: string[] = [];
  const { series, simulated, read } = await readPanel(file, options, warnings);
  if (series.length > 1 && (options.equity ?? options.bill) !== undefined) {
    throw new InputError(
      `${file}: returns are for one country. Name it with --country: ${listNames(read.countries, 20)}.`,
    );
  }

  const histories = series.flatMap(({ name, value }) => {
    if (!value) return [];
    const episodes = findEpisodes(name, value, rule, threshold);
    return { episodes, normal: normalGrowth(value, episodes) };
  });
  if (histories.length > 0 && histories.every(({ episodes, normal }) => episodes.length + normal.length === 0)) {
    throw new InputError(
      `${file}: no two years in a row have a level, so there is no growth to measure. Give yearly data.`,
    );
  }
  const output: EstimateOutput = {
    format: 1,
    version: VERSION,
    command: 'estimate',
    warnings,
    read,
    rule,
    threshold,
    seed,
    episodes: histories.flatMap(({ episodes }) => episodes),
    results: {
      ...(histories.length > 0 && disasterStatistics(histories, { threshold, seed, independent: simulated })),
      ...(series.length === 1 && dataMoments(series[0], seed, warnings)),
    },
  };
  if (out !== undefined) {
    const { estimatedScenario } = await import('./estimated-scenario.js');
    await writeOutput(out, estimatedScenario(output), options);
  }
  return output;
}

function checkOptions(options: EstimateOptions & { rule: Rule; threshold: number }): void {
  const { rule, threshold, from, to, decimal, equity, bill } = options;
  const returns = [equity, bill].filter((column) => column !== undefined);
  const stray = options.percent?.find((column) => !returns.map(nameKey).includes(nameKey(column)));
  const faults: [boolean, string][] = [
    [!RULES.includes(rule), `--rule: ${quote(rule)} is not a rule. Use ${RULES.join(' or ')}.`],
    [
      !(threshold > 0 && threshold < 1),
      `--threshold: ${threshold} is not a fractional fall between 0 and 1. For a 15% fall write 0.15 or 15%.`,
    ],
    [from !== undefined && !Number.isInteger(from), `--from: ${from} is not a whole year.`],
    [to !== undefined && !Number.isInteger(to), `--to: ${to} is not a whole year.`],
    [(from ?? -Infinity) > (to ?? Infinity), `--from ${from} is after --to ${to}. Swap them.`],
    [decimal !== undefined && decimal !== '.' && decimal !== ',', '--decimal: the mark is a point or a comma.'],
    [
      options.priceIndex !== undefined && returns.length === 0,
      '--price-index deflates returns. Add --equity or --bill.',
    ],
    [stray !== undefined, `--percent: ${quote(stray)} is not the column of --equity or --bill.`],
    [
      options.wide === true && (options.value ?? options.countryColumn ?? returns[0]) !== undefined,
      '--wide reads every column as a country. Choose among them with --country, and name no other column.',
    ],
    [
      options.out !== undefined && !/\.ya?ml$/i.test(options.out),
      `--out writes a scenario, so end its name in .yaml. For the episodes as data, use --json.`,
    ],
  ];
  const fault = faults.find(([found]) => found);
  if (fault) throw new InputError(fault[1]);
}
