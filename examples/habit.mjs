// Campbell and Cochrane's (1999) external habit. The surplus S = (C − habit)/C is a state of the SDF's own, and
// M = discountFactor^t (S C)^−curvature. Its sensitivity to shocks is the one that makes the risk-free rate constant.
export default {
  name: 'habit',
  parameters: { discountFactor: 0.895, curvature: 2, persistence: 0.87 },
  economies: ['iid', 'jump-diffusion'],
  create({ discountFactor, curvature, persistence }, economy) {
    const variance = economy.growth.variance[0];
    const meanGrowth = economy.growth.drift[0] - variance / 2;
    const steadySurplus = Math.sqrt((curvature * variance) / -Math.log(persistence));
    return {
      states: { surplus: { initial: steadySurplus, burnIn: 100 } },
      logIncrement({ size, dt, logGrowth, before, after }, out) {
        const reversion = 1 - persistence ** dt;
        // The paper's 1/S̄, for a period of length dt.
        const scale = Math.sqrt(reversion / (curvature * variance * dt));
        const impatience = dt * Math.log(discountFactor);
        for (let i = 0; i < size; i++) {
          const gap = Math.log(before.surplus[i] / steadySurplus);
          const sensitivity = Math.max(scale * Math.sqrt(Math.max(1 - 2 * gap, 0)) - 1, 0);
          const change = -reversion * gap + sensitivity * (logGrowth[i] - meanGrowth * dt);
          after.surplus[i] = before.surplus[i] * Math.exp(change);
          out[i] = impatience - curvature * (change + logGrowth[i]);
        }
      },
    };
  },
};
