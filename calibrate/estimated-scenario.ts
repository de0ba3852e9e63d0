import { basename } from 'node:path';
import { printable } from '../files/names.js';
import { InputError } from '../src/errors.js';
import type { Results } from '../src/results.js';
import type { EstimateOutput } from './estimate.js';

const OBSERVED = ['billReturn.mean', 'billReturn.sd', 'excessReturn.mean', 'equityReturn.sd', 'consumptionGrowth.sd'];
const SIZES_A_LINE = 12;

/** An `iid` economy with the estimates. A unit EIS and unlevered equity keep every price finite, whatever the sizes. */
export function estimatedScenario(output: EstimateOutput): string {
  const { read, results, rule, threshold, episodes } = output;
  if (!('normalGrowth.sd' in results))
    throw new InputError('--out: a scenario needs levels. Name their column with --value.');
  const probability = results['disasters.probability'].value ?? Infinity;
  if (results['normalGrowth.sd'].value === null || probability >= 1) {
    throw new InputError(
      '--out: the data hold too few normal years for a scenario. Use more years, or a higher --threshold.',
    );
  }
  const who = read.countries.length === 1 ? read.countries[0] : `${read.countries.length} series`;
  const field = (name: string, key: string): string => entry(key, results, name);
  const disasters = [
    '  disasters:',
    `    ${field('disasters.probability', 'probability')}`,
    `    # The falls of ${digits(100 * threshold)}% or more, by the ${rule} rule: ${episodes.length} in all. A fall from peak to trough is net of`,
    '    # trend growth, so it is somewhat smaller than the jump that would cause it in this economy.',
    ...powerLawHint(output).map((line) => `    # ${line}`),
    '    sizes:',
    ...sizeLines(episodes.map(({ size }) => size)).map((line) => `      ${line}`),
  ];
  return `${[
    `# Written by disaster-mc estimate. Credit the makers of the data wherever you use these numbers.`,
    'version: 1',
    `title: ${JSON.stringify(`Estimated from ${printable(basename(read.file))} (${who}, ${read.from}-${read.to})`)}`,
    'economy:',
    '  type: iid',
    '  # Log growth in the years outside disasters.',
    `  ${field('normalGrowth.mean', 'meanLogGrowth')}`,
    `  ${field('normalGrowth.sd', 'volatility')}`,
    ...(episodes.length > 0
      ? disasters
      : ['  # No fall in the data reaches the threshold, so there are no disasters.']),
    '# The data say nothing of preferences or leverage. These are usual values, to change or to calibrate.',
    'sdf:',
    '  type: epstein-zin',
    '  timePreference: 0.02',
    '  riskAversion: 3',
    '  eis: 1',
    'assets:',
    '  equity: { leverage: 1 }',
    ...observedLines(results),
  ].join('\n')}\n`;
}

function digits(value: number, count = 6): number {
  return Number(value.toPrecision(count));
}

function entry(key: string, results: Results, name: string): string {
  const { value, se } = results[name];
  return `${key}: ${digits(value ?? 0)}${se ? ` # standard error ${digits(se, 2)}` : ''}`;
}

function powerLawHint({ results, threshold }: EstimateOutput): string[] {
  const { value } = results['disasters.powerLaw.exponent'];
  if (value === null) return [];
  return [
    `For the fitted power law instead: sizes: { powerLaw: { exponent: ${digits(value)}, minimum: ${threshold} } }`,
  ];
}

/** To four decimals, with equal sizes joined, so that any number of episodes fits in a scenario's 10,000 sizes. */
function sizeLines(sizes: readonly number[]): string[] {
  const counts = new Map<number, number>();
  for (const size of sizes.toSorted((a, b) => a - b)) {
    const rounded = Math.min(9999, Math.max(1, Math.round(size * 1e4))) / 1e4;
    counts.set(rounded, (counts.get(rounded) ?? 0) + 1);
  }
  const list = (key: string, items: number[]): string[] => {
    const lines = Array.from({ length: Math.ceil(items.length / SIZES_A_LINE) }, (_, line) =>
      items.slice(line * SIZES_A_LINE, (line + 1) * SIZES_A_LINE).join(', '),
    );
    return `${key}:\n  [${lines.join(',\n   ')}]`.split('\n');
  };
  return [
    ...list('values', [...counts.keys()]),
    ...(counts.size < sizes.length ? list('weights', [...counts.values()]) : []),
  ];
}

function observedLines(results: Results): string[] {
  const known = (name: string): boolean => typeof results[name]?.value === 'number';
  const names = [...OBSERVED, ...(known('excessReturn.mean') ? [] : ['equityReturn.mean'])].filter(known);
  if (names.length === 0) return [];
  const free = [
    'calibration: # what `disaster-mc calibrate` may move, and between which bounds',
    '  sdf.timePreference: [0.001, 0.1]',
    '  sdf.riskAversion: [0, 50]',
    '  assets.equity.leverage: [1, 10]',
  ];
  return [
    'observed: # over all the years, disasters included',
    ...names.map((name) => `  ${entry(name, results, name)}`),
    ...(known('excessReturn.mean') ? free : []),
  ];
}
