import type { SizeLaw } from '../../disasters/size-law.js';
import { NoSolution } from '../../errors.js';
import { type Complex, divide, exponential, multiply } from '../../numerics/laplace.js';
import { exponentialFalls, fallMoment, type Motion } from './motion.js';

/** A function of a complex number, and its derivative. */
type Analytic = (a: Complex) => readonly [value: Complex, slope: Complex];

/** E exp(aZ). A quadrature rule cannot follow its oscillation, so a continuous law needs its own formula. */
function sizeTransform(sizes: SizeLaw): Analytic {
  if (sizes.discrete) {
    return ([re, im]) => {
      const sums = [0, 0, 0, 0];
      for (const { logJump, probability } of sizes.outcomes) {
        const [x, y] = exponential([re * logJump, im * logJump]);
        sums[0] += probability * x;
        sums[1] += probability * y;
        sums[2] += probability * logJump * x;
        sums[3] += probability * logJump * y;
      }
      return [
        [sums[0], sums[1]],
        [sums[2], sums[3]],
      ];
    };
  }
  const { top, spread } = exponentialFalls(sizes);
  return ([re, im]) => {
    const pole: Complex = [1 + spread * re, spread * im];
    const value = divide(exponential([top * re, top * im]), pole);
    const [x, y] = divide([spread, 0], pole);
    return [value, multiply(value, [top - x, -y])];
  };
}

/** The Laplace exponent ψ off the real line. */
export function complexExponent(motion: Motion): Analytic {
  const { drift, variance, falls } = motion;
  const transform = falls && sizeTransform(falls.sizes);
  const rate = fallMoment(motion, 0);
  return (a) => {
    const [re, im] = a;
    const value = multiply(a, [drift + (variance * re) / 2, (variance * im) / 2]);
    const slope: Complex = [drift + variance * re, variance * im];
    if (!transform) return [value, slope];
    const [moment, change] = transform([re + falls.tilt, im]);
    return [
      [value[0] + falls.intensity * moment[0] - rate, value[1] + falls.intensity * moment[1]],
      [slope[0] + falls.intensity * change[0], slope[1] + falls.intensity * change[1]],
    ];
  };
}

/** The root of ψ(a) = rate by Newton's method, from a root for a nearby rate. */
export function complexRoot(psi: Analytic, rate: Complex, near: Complex): Complex {
  let root = near;
  for (let iteration = 0; iteration < 60; iteration++) {
    const [value, slope] = psi(root);
    const [re, im] = divide([value[0] - rate[0], value[1] - rate[1]], slope);
    root = [root[0] - re, root[1] - im];
    // Convergence is quadratic, so the step after one this small would be lost in rounding.
    if (Math.hypot(re, im) <= 1e-10 * Math.hypot(...root)) return root;
  }
  throw new NoSolution('the roots that its Laplace transform needs were not found at these parameters');
}
