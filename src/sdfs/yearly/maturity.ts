import { NoSolution } from '../../errors.js';

export function wholeYears(maturity: number): number {
  if (Number.isInteger(maturity) && maturity >= 0) return maturity;
  throw new NoSolution(`a yearly economy has no claim that matures in ${maturity} years: ask for whole years`);
}
