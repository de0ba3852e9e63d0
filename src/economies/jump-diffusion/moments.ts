import { sizeFormulas } from '../../disasters/formulas.js';
import { logGamma } from '../../numerics/gamma.js';
import {
  aboutZero,
  type Branch,
  certain,
  type Four,
  fromCumulants,
  type Moments,
  mix,
  scaled,
} from '../../numerics/moments.js';
import { integrate } from '../../numerics/ode.js';
import { expm1Over, log1pOver } from '../../numerics/stable.js';
import { type Formulas, lazy } from '../../results.js';
import type { Sample } from '../../sample.js';
import { affineAt } from '../../state.js';
import type { AffineEconomy } from '../dynamics.js';
import { momentFormulas, type SeriesLaw } from '../series.js';
import { stationaryGamma } from './parameters.js';
import { logSurvival, type SquareRootLaw, squareRootLaw, tailScale, yearsOf } from './square-root-law.js';

/**
 * The cumulants of Λ, the intensity integrated over a year. log E exp(uΛ) = A(u) + y(u)λ solves a Riccati equation,
 * which is followed here power by power in u, and then averaged over the stationary law of λ.
 */
function yearlyIntensityCumulants(law: SquareRootLaw): Four {
  const { mean, reversion, variance } = law;
  if (!stationaryGamma(law)) return [mean, 0, 0, 0];
  const field = ([a, b, c, d]: Float64Array, change: Float64Array): void => {
    const sources = [1, (variance * a * a) / 2, variance * a * b, variance * (a * c + (b * b) / 2)];
    change.set([...[a, b, c, d].map((y, n) => sources[n] - reversion * y), a, b, c, d]);
  };
  // After 50 mean lives y has settled, and the stiff equation need not be followed further.
  const until = Math.min(1, 50 / reversion);
  const { y } = integrate(field, { time: 0, y: new Float64Array(8) }, until, 1e-15);
  const [a, b, c, d] = y;
  const k = tailScale(law);
  const fromStart = [a, b + (k * a * a) / 2, c + k * a * b + (k * k * a ** 3) / 3];
  fromStart.push(d + k * (a * c + (b * b) / 2) + k * k * a * a * b + (k * a) ** 3 * (a / 4));
  const term = (n: number): number => mean * (fromStart[n] + reversion * (y[4 + n] + y[n] * (1 - until)));
  return [mean, 2 * term(1), 6 * term(2), 24 * term(3)];
}

/** A year's sum of drift, a normal shock and jumps with these moments about zero, by Faà di Bruno's formula. */
function yearlySum(law: SquareRootLaw, drift: number, variance: number, jump: Four): SeriesLaw {
  const [m1, m2, m3, m4] = jump;
  const moments = lazy((): Moments => {
    const [k1, k2, k3, k4] = yearlyIntensityCumulants(law);
    const second = variance + k1 * m2 + k2 * m1 * m1;
    const third = k1 * m3 + 3 * k2 * m1 * m2 + k3 * m1 ** 3;
    const fourth = k1 * m4 + k2 * (4 * m1 * m3 + 3 * m2 * m2) + 6 * k3 * m1 * m1 * m2 + k4 * m1 ** 4;
    return fromCumulants([drift + k1 * m1, second, third, fourth]);
  });
  const autocovariance = law.mean * tailScale(law) * (m1 * expm1Over(-law.reversion, 1)) ** 2;
  return { moments, autocorrelation: () => autocovariance / moments()[1] };
}

/** Log growth in a stream that moves by `exposure` times consumption's log fall in a disaster. */
export function logGrowthLaw(
  economy: AffineEconomy,
  sample: Sample,
  { drift, variance, exposure }: { readonly drift: number; readonly variance: number; readonly exposure: number },
): SeriesLaw {
  const fall = economy.dynamics.jumps[0].sizes?.centralMoments() ?? certain(0);
  const jump = aboutZero(scaled(fall, sample === 'population' ? exposure : 0));
  return yearlySum(squareRootLaw(economy) as SquareRootLaw, drift - variance / 2, variance, jump);
}

/** At each year's end the intensity is Gamma, with the same shape under every sample. */
function intensityLaw(law: SquareRootLaw, sample: Sample, years: number): SeriesLaw {
  const branches = (): Branch[] =>
    yearsOf(law, sample, years).map(({ share, tilt }) => {
      const shrink = 1 / (1 - tailScale(law) * tilt);
      const [mean, scale] = [law.mean * shrink, tailScale(law) * shrink];
      const second = mean * scale;
      return [share, [mean, second, 2 * second * scale, 3 * second * (second + 2 * scale * scale)]];
    });
  return { moments: () => mix(branches()), autocorrelation: () => Math.exp(-law.reversion) };
}

/** σ E√λ, which Wachter (2013) reports as the intensity's volatility in a year. */
function meanVolatility(law: SquareRootLaw): number {
  const gamma = stationaryGamma(law);
  if (!gamma || gamma.shape > 1e4)
    return Math.sqrt(law.variance * law.mean) * (1 - 1 / (8 * (gamma?.shape ?? Infinity)));
  return Math.sqrt(law.variance * gamma.scale) * Math.exp(logGamma(gamma.shape + 0.5) - logGamma(gamma.shape));
}

/** The moments that need no discount factor. */
export function jumpDiffusionMoments(economy: AffineEconomy, sample: Sample, years: number): Formulas {
  const law = squareRootLaw(economy) as SquareRootLaw;
  const [drift, variance] = [economy.growth.drift[0], economy.growth.variance[0]];
  const [{ sizes }] = economy.dynamics.jumps;
  const count = sample === 'population' ? 1 : 0;
  const { 'intensity.autocorrelation': persistence, ...moments } = momentFormulas({
    consumptionGrowth: logGrowthLaw(economy, sample, { drift, variance, exposure: 1 }),
    disasters: yearlySum(law, 0, 0, [count, count, count, count]),
    intensity: intensityLaw(law, sample, years),
  });
  return {
    ...moments,
    // Conditioning bends the intensity's path, so only a stationary sample has this one.
    ...(sample === 'population' || sample === 'disasters-off' ? { 'intensity.autocorrelation': persistence } : {}),
    ...(sizes && law.mean > 0 && sizeFormulas(sizes)),
    'intensity.meanVolatility': () => meanVolatility(law),
    noDisasterProbability() {
      const [level, slope] = logSurvival(law, years);
      return Math.exp(affineAt([level, log1pOver(-tailScale(law), slope)], [law.mean]));
    },
  };
}
