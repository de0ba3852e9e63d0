import type { Results } from '../../src/results.js';
import type { Estimate } from './estimates.js';
import type { Layout } from './layout.js';

/** A reason to distrust some standard errors. */
export interface Doubt {
  /** The results that it touches. */
  readonly names: readonly string[];
  readonly message: string;
}

const FEWEST_UNITS = 30;
/** With fewer batches than this, a 95% interval covers a point or two too little (docs/validation.md). */
const ENOUGH_BATCHES = 100;
const FEWEST_DISASTERS = 100;
/** Batch means understate a variance by about the correlation time over the batch's length. */
const BATCH_IN_CORRELATION_TIMES = 10;

export interface Evidence {
  readonly layout: Layout;
  readonly units: number;
  readonly estimates: Readonly<Record<string, Estimate>>;
  readonly results: Results;
  /** The number of disasters in the whole run. Undefined where none could be seen. */
  readonly disasters: number | undefined;
}

/** Where 95% intervals may cover the truth less often than they say. */
export function doubtsOf(evidence: Evidence): Doubt[] {
  const { units, results, disasters } = evidence;
  const all = Object.keys(results).filter((name) => typeof results[name].se === 'number');
  const doubts: Doubt[] = [];
  if (disasters !== undefined && disasters < FEWEST_DISASTERS) {
    const held = `the whole run holds ${disasters} ${disasters === 1 ? 'disaster' : 'disasters'}`;
    const message = `${held}, so standard errors may be much too small. Raise --paths or --years until it holds some hundreds`;
    doubts.push({ names: all, message });
  }
  if (units === 1) {
    doubts.push({
      names: all,
      message: 'one path of under 400 years gives no standard errors. Raise --paths or --years',
    });
  } else if (units < FEWEST_UNITS) {
    const message = `standard errors rest on only ${units} paths or batches of years, and are rough. Raise --paths or --years`;
    doubts.push({ names: all, message });
  }
  // One fault of the whole run says enough.
  if (doubts.length > 0) return doubts;
  return [dominated(evidence, all), persistent(evidence, all), unmoved(evidence, all)].filter(
    (doubt) => doubt.names.length > 0,
  );
}

/** A mild shortfall of all the intervals, which is worth a warning but leaves each result fit to check. */
export function batchWarnings({ batches }: Layout, units: number): string[] {
  if (batches === 1 || units < FEWEST_UNITS || units >= ENOUGH_BATCHES) return [];
  return [
    `standard errors rest on ${units} batches of years, so a 95% interval may cover only 92-94% of the time. Raise --paths or --years`,
  ];
}

function dominated({ estimates }: Evidence, all: readonly string[]): Doubt {
  const names = all.filter((name) => {
    const estimate = estimates[name];
    return 'support' in estimate && estimate.support < FEWEST_UNITS;
  });
  const parts = [...new Set(names.map((name) => estimates[name].series))].flatMap((series) => {
    if (names.includes(`${series}.mean`)) return `every moment of ${series}`;
    if (names.includes(`${series}.sd`)) return `all but the mean of ${series}`;
    return `the regressions of ${series}`;
  });
  if (names.includes('sharpeRatio')) parts.push('sharpeRatio');
  const message = `a few extreme years dominate the standard errors of ${parts.join(', ')}, which may be too small. Raise --paths`;
  return { names, message };
}

function persistent({ layout, estimates, results }: Evidence, all: readonly string[]): Doubt {
  const batchYears = Math.floor(layout.years / layout.batches);
  const highest = Math.exp(-BATCH_IN_CORRELATION_TIMES / batchYears);
  const slow = layout.series
    .map(({ name }) => name)
    .filter((name) => layout.batches > 1 && (results[`${name}.autocorrelation`].value ?? 0) > highest);
  return {
    names: all.filter((name) => slow.includes(estimates[name].series)),
    message: `batches of ${batchYears} years are too short for the persistence of ${slow.join(', ')}, so standard errors are too small. Use 100 paths or more`,
  };
}

/** A closed form is a difference of moments, so an s.d. below this may be its rounding. */
const LEAST_REAL_SD = 1e-6;

function unmoved({ layout, estimates, results }: Evidence, all: readonly string[]): Doubt {
  const still = layout.series.flatMap(({ name, centre }) => {
    const { value, closedForm = 0 } = results[`${name}.sd`];
    return value === 0 && closedForm > LEAST_REAL_SD * Math.max(1, Math.abs(centre)) ? name : [];
  });
  return {
    names: all.filter((name) => still.includes(estimates[name].series)),
    message: `what moves ${still.join(', ')} is too rare to have happened in this run, so standard errors of 0 do not hold. Raise --paths`,
  };
}
