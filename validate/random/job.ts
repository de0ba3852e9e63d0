import type { Job } from '../../simulate/jobs/job.js';
import { sum } from '../../src/numerics/stable.js';
import type { Scenario } from '../../src/scenario/scenario.js';
import { type Check, countsOf, FALSE_ALARM_RATE, type Verdict } from '../check.js';
import { runCase } from './case.js';

/** More would bury the first, and fill the memory. The rest are counted. */
const MOST_FAILURES = 20;

export interface RandomPlan {
  readonly cases: number;
  readonly seed: string | number;
}

/** A random scenario that failed, shrunk. */
export interface Failure {
  /** Its number in the run, from 1. */
  case: number;
  scenario: Scenario;
  /** The checks that it fails. */
  checks: Check[];
}

/** The cases of one pair of economy and SDF. */
export interface Pair {
  economy: string;
  sdf: string;
  cases: number;
  failedCases: number;
  /** Of the checks in all its cases. */
  counts: Record<Verdict, number>;
}

export interface RandomSummary {
  /** By "economy sdf". */
  readonly pairs: Readonly<Record<string, Pair>>;
  readonly failures: readonly Failure[];
}

function pairOf({ economy, sdf }: Scenario, checks: readonly Check[]): Pair {
  const counts = countsOf(checks);
  return { economy: economy.type, sdf: sdf.type, cases: 1, failedCases: Math.min(counts.failed, 1), counts };
}

export function totalCounts(pairs: readonly Pair[]): Pair['counts'] {
  const total = (verdict: Verdict): number => sum(pairs.map(({ counts }) => counts[verdict]));
  return { passed: total('passed'), failed: total('failed'), inconclusive: total('inconclusive') };
}

function mergePairs(left: Pair | undefined, right: Pair): Pair {
  if (!left) return right;
  const [cases, failedCases] = [left.cases + right.cases, left.failedCases + right.failedCases];
  return { ...left, cases, failedCases, counts: totalCounts([left, right]) };
}

/** A chunk is a case. What it draws depends on the seed and its number, and not on how many cases there are. */
export const job: Job<RandomPlan, RandomSummary> = {
  name: 'validate-random',
  module: import.meta.url,
  prepare:
    ({ cases, seed }, plugins) =>
    async (chunk) => {
      const terms = { seed: `${seed}/${chunk + 1}`, falseAlarmRate: FALSE_ALARM_RATE / cases };
      const { drawn, shrunk } = await runCase(terms, plugins);
      const pair = drawn.scenario && pairOf(drawn.scenario, drawn.checks);
      const checks = shrunk?.checks.filter(({ verdict }) => verdict === 'failed') ?? [];
      return {
        summary: {
          pairs: pair ? { [`${pair.economy} ${pair.sdf}`]: pair } : {},
          failures: shrunk?.scenario ? [{ case: chunk + 1, scenario: shrunk.scenario, checks }] : [],
        },
      };
    },
  merge(left, right) {
    const pairs = { ...left.pairs };
    for (const [key, pair] of Object.entries(right.pairs)) pairs[key] = mergePairs(pairs[key], pair);
    return { pairs, failures: [...left.failures, ...right.failures].slice(0, MOST_FAILURES) };
  },
};
