import { solve } from 'disaster-mc';

export const SAMPLES = ['population', 'no-disaster', 'drop-disaster-years', 'disasters-off'];
export const INTENSITY = 'economy.disasters.intensity';
export const SIZES = 'economy.disasters.sizes';

/** The named results as plain numbers, or as the reasons that they have none. */
export function values(source, names, options = {}) {
  return Object.values(solve(source, { ...options, results: names }).results).map(
    ({ value, reason }) => value ?? reason,
  );
}

export function value(source, name, options = {}) {
  return values(source, [name], options)[0];
}

export const BASE = {
  drift: 0.02,
  volatility: 0.02,
  mean: 0.03,
  reversion: 0.15,
  spread: 0.07,
  sizes: [0.12, 0.3],
  timePreference: 0.02,
  riskAversion: 3,
  eis: 1.5,
  leverage: 2.5,
  dividendDrift: 0.03,
};

export function jumpDiffusion(changes = {}) {
  const p = { ...BASE, ...changes };
  const { timePreference, riskAversion, eis } = p;
  return {
    version: 1,
    economy: {
      type: 'jump-diffusion',
      drift: p.drift,
      volatility: p.volatility,
      disasters: {
        intensity: p.intensity ?? { mean: p.mean, reversion: p.reversion, volatility: p.spread },
        sizes: p.sizes,
      },
    },
    sdf: p.power
      ? { type: 'power', timePreference, riskAversion }
      : { type: 'epstein-zin', timePreference, riskAversion, eis },
    assets: {
      equity: { leverage: p.leverage, drift: p.dividendDrift },
      bill: { defaultProbability: 0.4, lossShare: 0.6 },
    },
  };
}

/** The same economy written as `affine`. An idle second state sends it down the route for several states. */
export function asAffine(changes = {}, { idleState = false } = {}) {
  const p = { ...BASE, ...changes };
  const intensity = {
    drift: { constant: p.reversion * p.mean, intensity: -p.reversion },
    variance: { intensity: p.spread ** 2 },
  };
  return {
    ...jumpDiffusion(changes),
    economy: {
      type: 'affine',
      states: idleState ? { intensity, idle: { drift: { idle: -1 }, variance: 0.01 } } : { intensity },
      drift: p.drift,
      variance: p.volatility ** 2,
      jumps: [{ intensity: { intensity: 1 }, outcomes: p.sizes.map((size) => ({ consumption: Math.log1p(-size) })) }],
    },
  };
}
