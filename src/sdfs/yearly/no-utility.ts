import { NoSolution } from '../../errors.js';

/** The failure of recursive utility, whose terms shrink by the factor exp(logRatio) a year only if that is below 1. */
export function noUtility(logRatio: number, eis: number): NoSolution {
  // Existence is settled once the ratio's distance from 1 is known to two digits.
  const ratio = Number((1 + Number(Math.expm1(logRatio).toPrecision(2))).toPrecision(15));
  const cure =
    eis < 1 ? ', lower the aversion to risk, or raise sdf.eis towards 1' : eis > 1 ? ', or lower sdf.eis' : '';
  return new NoSolution(
    `there is no finite utility: discountFactor × G^(1 − 1/eis) is about ${ratio} and must be below 1, where G is risk-adjusted long-run growth. Discount the future more${cure}.`,
  );
}
