import { evaluate } from '../../src/results.js';
import type { Finding } from '../check.js';

/** Closed forms that reach one number by different routes agree to this share of it, or of 1% for a smaller one. */
export const AGREEMENT = 1e-6;
const SMALLEST_SCALE = 0.01;
/** An identity that cannot be held to this share says too little. */
const RESOLUTION = 0.01;

/** Two routes to one number. None if either has no value. */
export function equality(name: string, value: () => number, closedForm: () => number, slack = 0): Finding[] {
  const left = evaluate(value).value;
  const right = left === null ? null : evaluate(closedForm).value;
  if (left === null || right === null) return [];
  const scale = Math.max(Math.abs(right), SMALLEST_SCALE);
  const [allowance, resolution] = [AGREEMENT * scale + slack, RESOLUTION * scale];
  return [{ name, group: 'identities', value: left, closedForm: right, allowance, resolution }];
}

/** The one that uses most of its allowance, to stand for all. */
export function worst(findings: readonly Finding[]): Finding[] {
  const strain = ({ value, closedForm, allowance }: Finding): number => Math.abs(value - closedForm) / allowance;
  return findings.toSorted((a, b) => strain(b) - strain(a)).slice(0, 1);
}
