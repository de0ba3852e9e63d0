import { Kernel } from '#dist/src/kernel/kernel.js';
import { runKey } from '#dist/src/kernel/key.js';
import { Paths } from '#dist/src/paths/paths.js';
import { resolveModel } from '#dist/src/scenario/model.js';

export function scenarioOf(economy, rest = {}) {
  return {
    version: 1,
    economy: { type: 'affine', drift: 0.02, variance: 0.0004, ...economy },
    sdf: { type: 'power', timePreference: 0.1, riskAversion: 2 },
    ...rest,
  };
}

export const modelOf = (economy, overrides = {}) => resolveModel(scenarioOf(economy), overrides);

/** Every feature at once, and strong enough for a mistake in any to show. */
export const TANGLED = {
  states: {
    risk: { drift: { constant: 0.02, risk: -0.8, stress: 0.5 }, variance: { risk: 0.3 } },
    stress: { drift: { constant: 0.04, stress: -0.5 }, variance: { stress: 0.05 } },
    trend: { drift: { trend: -0.6, stress: -0.03 }, variance: { constant: 0.0001, risk: 0.002 } },
  },
  covariances: [{ between: ['trend', 'risk'], value: { risk: -0.018 } }],
  drift: { constant: 0.03, trend: 1 },
  variance: { constant: 0.0001, stress: 0.004 },
  jumps: [
    {
      intensity: { constant: 0.01, risk: 1 },
      outcomes: [
        { weight: 3, consumption: -0.05, states: { risk: 0.1 } },
        { weight: 1, consumption: -0.15, states: { risk: 0.3, trend: -0.02 } },
      ],
    },
    {
      name: 'scare',
      disaster: false,
      intensity: { constant: 0.1, stress: 1 },
      outcomes: [{ states: { risk: 0.4 } }, { consumption: 0.02, states: { stress: 0.1 } }],
    },
  ],
};

/** Calls `run` on each started block, and returns the lists that it fills, joined. */
export function overBlocks(model, { blocks, state, ...options }, run) {
  const paths = new Paths(model, new Kernel(), options);
  const found = {};
  for (let block = 0; block < blocks; block++) {
    paths.start(runKey(1), 256 * block, 256, { state });
    for (const [name, values] of Object.entries(run(paths))) {
      found[name] ??= [];
      found[name].push(...values);
    }
  }
  return found;
}

export const difference = (a, b) => ({ value: a.value - b.value, se: Math.hypot(a.se, b.se) });
