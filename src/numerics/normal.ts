// Written here since the packages that are accurate in the tails cost every process and thread over 100 ms to load.

const LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);
/** Below this distance from zero the series converges quickly, and above it the continued fraction. */
const CENTRE = 2;

export function normalDensity(x: number): number {
  return Math.exp((-x * x) / 2 - LOG_ROOT_TWO_PI);
}

/** (Φ(x) − ½)/φ(x) = x + x³/3 + x⁵/15 + … (Marsaglia 2004). */
function centralSeries(x: number): number {
  let total = x;
  for (let odd = 3, term = x; Math.abs(term) > 1e-17 * Math.abs(total); odd += 2) {
    term *= (x * x) / odd;
    total += term;
  }
  return total;
}

/** Φ(−x)/φ(x) for x ≥ CENTRE, by Laplace's continued fraction 1/(x + 1/(x + 2/(x + …))). */
function millsRatio(x: number): number {
  let tail = x;
  for (let k = Math.ceil(14 + 420 / (x * x)); k >= 1; k--) tail = x + k / tail;
  return 1 / tail;
}

/** Φ(x), with a relative error near 1e-14 in the lower tail too. */
export function normalCdf(x: number): number {
  if (Math.abs(x) < CENTRE) return 0.5 + normalDensity(x) * centralSeries(x);
  const tail = normalDensity(x) * millsRatio(Math.abs(x));
  return x < 0 ? tail : 1 - tail;
}

/** log Φ(x), which stays finite where Φ underflows. */
export function logNormalCdf(x: number): number {
  if (x <= -CENTRE) return (-x * x) / 2 - LOG_ROOT_TWO_PI + Math.log(millsRatio(-x));
  return x > 0 ? Math.log1p(-normalCdf(-x)) : Math.log(normalCdf(x));
}

/** The inverse of Φ. Newton's method on the concave log Φ rises to the root from a start below it. */
export function normalQuantile(probability: number): number {
  if (probability > 0.5) return -normalQuantile(1 - probability);
  if (probability === 0.5) return 0;
  if (probability === 0) return -Infinity;
  const target = Math.log(probability);
  let x = -Math.sqrt(-2 * Math.log(2 * probability));
  for (let move = 1; Math.abs(move) > 1e-9; x += move) {
    const logCdf = logNormalCdf(x);
    move = (target - logCdf) * Math.exp(logCdf + (x * x) / 2 + LOG_ROOT_TWO_PI);
  }
  return x;
}
