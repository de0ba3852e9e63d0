import { complexExponent, complexRoot } from '../../economies/gbm-max/complex-exponent.js';
import { canRise, largerRoot, leastPoint, localTimeGrowth, type Motion } from '../../economies/gbm-max/motion.js';
import { type Complex, divide, exponential, invertLaplace } from '../../numerics/laplace.js';
import { logNormalCdf, normalDensity } from '../../numerics/normal.js';
import type { Claim } from './claim.js';

/** log E exp(k L) over a maturity, as a function of the depth at the start. */
type LogPeakFactor = (depth: number) => number;

/** n(u)/N(u), the inverse Mills ratio, without underflow. */
function inverseMillsRatio(u: number): number {
  return normalDensity(0) * Math.exp((-u * u) / 2 - logNormalCdf(u));
}

/**
 * From the law of a Brownian motion's maximum (Guasoni and Huberman 2015): with s = σ√T and θ = k + 2b/σ²,
 * E exp(kL) = N((z − bT)/s) + A + k (A − C)/θ. The terms are formed as logs, since each can overflow alone.
 */
function brownianFactor({ drift, variance }: Motion, k: number, maturity: number): LogPeakFactor {
  const travel = drift * maturity;
  if (variance === 0) return (depth) => k * Math.max(0, travel - depth);
  const s = Math.sqrt(variance * maturity);
  const theta = k + (2 * drift) / variance;
  return (depth) => {
    const u = -(depth + travel) / s;
    const logUnreached = logNormalCdf((depth - travel) / s);
    const logA = k * (travel - depth) + (k * s) ** 2 / 2 + logNormalCdf((travel - depth) / s + k * s);
    const logC = (2 * drift * depth) / variance + logNormalCdf(u);
    const largest = Math.max(logUnreached, logA, logC);
    const [unreached, a, c] = [logUnreached, logA, logC].map((term) => Math.exp(term - largest));
    let quotient = (a - c) / theta;
    if (Math.abs(theta) * s * Math.max(1, Math.abs(u)) < 1e-4) {
      // θ = 0 is removable: two terms of the series in θ.
      const mills = inverseMillsRatio(u);
      quotient = c * s * (u + mills + (theta * s * (u * u + 1 + u * mills)) / 2);
    }
    return largest + Math.log(unreached + a + k * quotient);
  };
}

/**
 * Falls never overshoot the peak, so the maximum at an exponential time of rate q is exponential, with the rate Φ
 * that solves ψ(Φ) = q. Hence E exp(kL) has the transform (1 + k exp(−Φz)/(Φ − k))/q in the maturity.
 * What is inverted is that times exp(−shift T).
 */
function invertedFactor(motion: Motion, k: number, maturity: number, shift: number): LogPeakFactor {
  const psi = complexExponent(motion);
  const roots: Complex[] = [];
  return (depth) => {
    const scaled = invertLaplace(
      ([re, im], index) => {
        const rate: Complex = [re + shift, im];
        roots[index] ??=
          index === 0
            ? [largerRoot(motion, rate[0], k < 0 ? leastPoint(motion, k) : k), 0]
            : complexRoot(psi, rate, roots[index - 1]);
        const [x, y] = roots[index];
        const reach = divide(exponential([-x * depth, -y * depth]), [x - k, y]);
        return divide([1 + k * reach[0], k * reach[1]], rate);
      },
      maturity,
      motion.variance > 0 ? 1e-9 : 1e-6,
    );
    return shift * maturity + Math.log(scaled);
  };
}

/** Growth or decay is taken out before inverting, but decay only in part far from the peak, where it sets in late. */
function fallingFactor(motion: Motion, k: number, maturity: number): LogPeakFactor {
  const growth = localTimeGrowth(motion, k);
  const near = invertedFactor(motion, k, maturity, growth);
  const far = invertedFactor(motion, k, maturity, Math.max(growth, -2 / maturity));
  return (depth) => (k * depth > -6 ? near(depth) : far(depth));
}

/** The price of the cash flow at one maturity, over its present level, as a function of the depth. */
export function stripPrice({ discount, peakWeight, motion }: Claim, maturity: number): (depth: number) => number {
  if (peakWeight === 0 || maturity === 0 || !canRise(motion)) return () => Math.exp(-discount * maturity);
  const logFactor = (motion.falls ? fallingFactor : brownianFactor)(motion, peakWeight, maturity);
  return (depth) => Math.exp(logFactor(depth) - discount * maturity);
}
