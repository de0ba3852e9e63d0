/**
 * Dolmas's (2015) model as the paper states it, sharing nothing with the solver: a state for each size of disaster, a
 * certainty equivalent found by sorting, and plain iteration on utility.
 */
export function expand({ states, transitions, disasters: { probability, sizes, recovery } }) {
  const falls = probability > 0 ? sizes : [];
  return {
    growth: [...states.map(({ growth }) => 1 + growth), ...falls.map((size) => 1 - size)],
    matrix: [
      ...transitions.map((row) => [
        ...row.map((p) => (1 - probability) * p),
        ...falls.map(() => probability / falls.length),
      ]),
      ...falls.map(() => [...recovery, ...falls.map(() => 0)]),
    ],
  };
}

/** Treats the k worst outcomes as disappointing, for each k, and keeps the lowest answer. All in logs. */
function sortedEquivalent(chances, logValues, sdf) {
  const { disappointmentAversion: theta, disappointmentThreshold: delta } = sdf;
  const a = 1 - sdf.riskAversion;
  const order = [...chances.keys()].filter((j) => chances[j] > 0).sort((i, j) => logValues[i] - logValues[j]);
  const centre = logValues[a > 0 ? order.at(-1) : order[0]];
  const felicity = (j) => (a === 0 ? logValues[j] - centre : Math.exp(a * (logValues[j] - centre)));
  let total = order.reduce((sum, j) => sum + chances[j] * felicity(j), 0);
  let chance = 0;
  const candidate = () =>
    a === 0
      ? (total - theta * Math.log(delta) * chance) / (1 + theta * chance)
      : Math.log(total / (1 + theta * delta ** a * chance)) / a;
  let lowest = candidate();
  for (const j of order) {
    total += theta * chances[j] * felicity(j);
    chance += chances[j];
    lowest = Math.min(lowest, candidate());
  }
  return centre + lowest;
}

/** Wealth over consumption in each state, from 1 + W/C = φ^(1 − 1/eis)/(1 − β), after this many years of iteration. */
export function iteratedWealth(economy, sdf, years) {
  const { growth, matrix } = expand(economy);
  const b = 1 - 1 / sdf.eis;
  let wealth = growth.map(() => 0);
  for (let year = 0; year < years && Math.max(...wealth) < 1e12; year++) {
    const logValues = growth.map((y, j) => Math.log(y) + Math.log1p(wealth[j]) / b);
    wealth = matrix.map((row) => sdf.discountFactor * Math.exp(b * sortedEquivalent(row, logValues, sdf)));
  }
  return wealth;
}
