import { normalQuantile } from '../src/numerics/normal.js';

export type Verdict = 'passed' | 'failed' | 'inconclusive';

export type CheckGroup =
  | 'moments'
  | 'prices'
  | 'euler'
  | 'martingales'
  | 'laws'
  | 'independence'
  | 'step'
  | 'identities'
  | 'random'
  | 'papers';

/** One comparison, and what came of it. */
export interface Check {
  name: string;
  group: CheckGroup;
  /** True only if the verdict is `passed`. */
  passed: boolean;
  verdict: Verdict;
  value?: number;
  /** What `value` should be. */
  closedForm?: number;
  /** Absent where the check draws nothing, or no standard error holds. */
  se?: number;
  /** (value − closedForm) / se. */
  z?: number;
  /** An error of this size would have failed the check about four times in five. */
  detectable?: number;
  /** The error that it must be able to detect, to pass. */
  resolution?: number;
  /** The scenario's `paths` at which it can. */
  pathsNeeded?: number;
  /** For a failure in continuous time, the same estimate at half the time step. */
  halfStep?: { value: number; se: number };
  /** Why it did not pass. */
  reason?: string;
}

/** A measurement that is yet to be judged. */
export interface Finding {
  readonly name: string;
  readonly group: CheckGroup;
  readonly value: number;
  readonly closedForm: number;
  /** Undefined where nothing is drawn, and null where no standard error holds. */
  readonly se?: number | null;
  /** The error that is not the simulator's fault: of rounding, of tables and of truncated sums. */
  readonly allowance: number;
  /** What an event that is too rare to have been drawn could add. It falls as 1/paths. */
  readonly unseen?: number;
  readonly resolution: number;
  /** Why z may be far from normal, and how many times the paths would cure that, if any number would. */
  readonly doubt?: { readonly reason: string; readonly factor?: number };
  /** The name of the approximation on which the closed form rests, if it does. */
  readonly approximation?: string;
}

/** The chance that a correct model fails any check of a whole run. */
export const FALSE_ALARM_RATE = 0.001;

/** An event with this many expected draws is missed once in 160,000 runs. */
export const SURELY_SEEN = 12;

/** Bonferroni's two-sided band for z, which holds however the tests depend on one another. */
export function bandFor(tests: number, falseAlarmRate: number): number {
  return -normalQuantile(falseAlarmRate / (2 * Math.max(tests, 1)));
}

export function errorOf({ value, closedForm }: Finding): number {
  return value - closedForm;
}

function isOutside(finding: Finding, band: number): boolean {
  const { se, allowance, unseen = 0 } = finding;
  return !(Math.abs(errorOf(finding)) <= band * (se ?? 0) + allowance + unseen);
}

/** Whether it misses by more than noise, and neither a doubt nor an approximation excuses that. */
export function misses(finding: Finding, band: number): boolean {
  if (Number.isNaN(finding.value)) return true;
  return !finding.doubt && !finding.approximation && isOutside(finding, band);
}

export function rounded(value: number, digits = 2): number {
  return Number(value.toPrecision(digits));
}

/** Upwards, to two digits. */
function roundedUp(count: number): number {
  const unit = 10 ** Math.max(0, Math.floor(Math.log10(Math.max(count, 1))) - 1);
  return Math.max(1, Math.ceil(count / unit)) * unit;
}

/** The multiple n of the paths at which noise/√n + unseen/n + allowance equals the resolution. */
function pathFactor({ resolution, allowance, unseen = 0, doubt }: Finding, noise: number): number | undefined {
  const room = resolution - allowance;
  if (room <= 0 || (doubt && doubt.factor === undefined)) return undefined;
  const root = (noise + Math.sqrt(noise * noise + 4 * room * unseen)) / (2 * room);
  return Math.max(root * root, doubt?.factor ?? 0);
}

function outcome(finding: Finding, band: number, detectable: number): [Verdict, reason?: string] {
  const { doubt, approximation, resolution, value } = finding;
  const error = rounded(errorOf(finding));
  if (Number.isNaN(value)) return ['failed', 'it is not a number'];
  if (misses(finding, band)) return ['failed', `it is off by ${error}`];
  if (doubt) return ['inconclusive', doubt.reason];
  if (isOutside(finding, band)) return ['inconclusive', `it is off by ${error}, but rests on ${approximation}`];
  if (detectable <= resolution) return ['passed'];
  return ['inconclusive', finding.se ? 'it is too noisy to tell' : 'it is too coarse to tell'];
}

/** `paths` is the scenario's number, from which that of every experiment follows. */
export function judge(finding: Finding, band: number, paths: number): Check {
  const { name, group, value, closedForm, se, allowance, unseen = 0, resolution } = finding;
  const noise = (band + 1) * (se ?? 0);
  const detectable = noise + allowance + unseen;
  const [verdict, reason] = outcome(finding, band, detectable);
  const factor = typeof se === 'number' ? pathFactor(finding, noise) : undefined;
  const numbers = {
    value,
    closedForm,
    se,
    z: se && se > 1e-3 * allowance ? errorOf(finding) / se : undefined,
    detectable: se === null ? undefined : detectable,
    resolution,
    pathsNeeded: factor === undefined ? undefined : roundedUp(paths * factor),
  };
  return {
    name,
    group,
    passed: verdict === 'passed',
    verdict,
    ...Object.fromEntries(Object.entries(numbers).filter(([, number]) => Number.isFinite(number))),
    ...(reason && { reason }),
  };
}

/** What every kind of validation reports. */
export interface Verdicts {
  /** True if no check failed. Some may be inconclusive. */
  passed: boolean;
  counts: Record<Verdict, number>;
  /** A correct simulator fails any check of the run with at most this chance. */
  falseAlarmRate: number;
  checks: Check[];
}

export function countsOf(checks: readonly Check[]): Record<Verdict, number> {
  const counts = { passed: 0, failed: 0, inconclusive: 0 };
  for (const { verdict } of checks) counts[verdict]++;
  return counts;
}
