// Campbell and Cochrane's (1999) external habit: M = discountFactor^t (S C)^−curvature, where S = (C − habit)/C.
// log S is a state of the SDF's own. Its sensitivity to consumption is the one that keeps the risk-free rate constant.
export default {
  name: 'habit',
  parameters: { discountFactor: 0.895, curvature: 2, persistence: 0.87 },
  economies: ['iid', 'jump-diffusion'],
  create({ discountFactor, curvature, persistence }, economy) {
    const variance = economy.growth.variance[0];
    const meanGrowth = economy.growth.drift[0] - variance / 2;
    const reversion = -Math.log(persistence);
    const steady = Math.sqrt((curvature * variance) / reversion);
    const logSteady = Math.log(steady);
    // The sensitivity reaches zero at this gap, which only a discrete step can overshoot.
    const widestGap = (1 - steady * steady) / 2;
    return {
      states: { logSurplus: { initial: logSteady, burnIn: 100 } },
      logIncrement({ size, dt, logGrowth, before, after }, out) {
        const impatience = dt * Math.log(discountFactor);
        for (let i = 0; i < size; i++) {
          const gap = Math.min(before.logSurplus[i] - logSteady, widestGap);
          const sensitivity = Math.sqrt(1 - 2 * gap) / steady - 1;
          const change = -reversion * gap * dt + sensitivity * (logGrowth[i] - meanGrowth * dt);
          after.logSurplus[i] = before.logSurplus[i] + change;
          out[i] = impatience - curvature * (change + logGrowth[i]);
        }
      },
    };
  },
};
