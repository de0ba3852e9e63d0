import { ECONOMIES } from '#dist/src/economies/registry.js';
import { SDFS } from '#dist/src/sdfs/registry.js';

/** A plug-in that replaces a built-in economy's simulator, and keeps its closed forms. */
function simulatedBy(name, simulator) {
  const definition = ECONOMIES.find((economy) => economy.name === name);
  const create = (parameters) => {
    const sound = (setup, changes = {}) => definition.create({ ...parameters, ...changes }).simulator(setup);
    return { ...definition.create(parameters), simulator: (setup) => simulator(sound, setup, parameters) };
  };
  return { economies: [{ ...definition, create }] };
}

/** A simulator that does something more after each start or step. */
function followedBy(simulator, { start, advance }) {
  return {
    surprises: simulator.surprises,
    start(state) {
      simulator.start(state);
      start?.();
    },
    advance() {
      simulator.advance();
      advance?.();
    },
  };
}

function onEachPath(name, change) {
  return simulatedBy(name, (sound, setup, parameters) =>
    followedBy(sound(setup), {
      advance() {
        for (let lane = 0; lane < setup.step.size; lane++) change(setup.step, lane, parameters);
      },
    }),
  );
}

function alteredSdf(name, alter) {
  const definition = SDFS.find((sdf) => sdf.name === name);
  return { ...definition, create: (...given) => alter(definition.create(...given), ...given) };
}

function withFormula(sdf, name, change) {
  const { closedForms } = sdf;
  const formula = (state) => change(closedForms.atState[name](state));
  return { ...sdf, closedForms: { ...closedForms, atState: { ...closedForms.atState, [name]: formula } } };
}

const power = { type: 'power', timePreference: 0.04, riskAversion: 2 };
const jumpDiffusion = (intensity, sizes) => ({
  economy: { type: 'jump-diffusion', drift: 0.025, volatility: 0.02, disasters: { intensity, sizes } },
  sdf: power,
  assets: { bill: { defaultProbability: 0.4 } },
});
const small = { paths: 4000, years: 10 };

/** Each is validated as it stands, and then with each of its bugs. */
export const SCENARIOS = {
  wachter: ['wachter-2013', { paths: 2000, years: 20, sample: 'no-disaster' }],
  shortfall: ['guasoni-huberman-2015', small],
  tilt: ['meyerheim-2025', { paths: 10_000, years: 20 }],
  disappointment: ['dolmas-2015', { paths: 10_000, years: 20, sample: 'population' }],
  frequent: [jumpDiffusion(2, 0.01), { paths: 8000, years: 10 }],
  // Feller's condition fails, so the intensity keeps meeting zero.
  wild: [jumpDiffusion({ mean: 0.1, reversion: 0.1, volatility: 0.5 }, 0.005), small],
  // Its columns sum to 1 too, so its transpose has the same stationary law and the same autocorrelations.
  cycle: [
    {
      economy: {
        type: 'chain',
        states: [-0.03, 0.02, 0.06].map((growth, i) => ({ name: `s${i}`, growth })),
        transitions: [
          [0.3, 0.6, 0.1],
          [0.1, 0.3, 0.6],
          [0.6, 0.1, 0.3],
        ],
      },
      sdf: power,
    },
    small,
  ],
};

/** What is wrong, the scenario, the plug-in that plants it, and a check that must be among those that fail. */
export const BUGS = [
  [
    'a missing Itô term',
    'shortfall',
    simulatedBy('gbm-max', (sound, setup, { drift, volatility }) =>
      sound(setup, { drift: drift + volatility ** 2 / 2 }),
    ),
    /consumption net of drift|consumptionGrowth.mean/,
    { paths: 15_000, years: 20, set: { 'simulation.stepsPerYear': 4 } },
  ],
  [
    'a maximum read off the grid',
    'shortfall',
    onEachPath('gbm-max', ({ before, after, logGrowth }, lane) => {
      after.logPeakRatio[lane] = Math.min(0, before.logPeakRatio[lane] + logGrowth[lane]);
      after.peakRatio[lane] = Math.exp(after.logPeakRatio[lane]);
    }),
    /share with peakRatio/,
  ],
  [
    'a state floored at zero',
    'wild',
    simulatedBy('jump-diffusion', (sound, setup, { disasters: { intensity } }) => {
      const { kernel, step, substeps, twist } = setup;
      const shock = kernel.column();
      const eulerSteps = () => {
        const dt = step.dt / substeps;
        const now = step.after.intensity;
        now.set(step.before.intensity);
        for (let part = 0; part < substeps; part++) {
          kernel.normal(shock);
          for (let i = 0; i < step.size; i++) {
            const move = intensity.reversion * (intensity.mean - now[i]) * dt;
            now[i] = Math.max(0, now[i] + move + intensity.volatility * Math.sqrt(now[i] * dt) * shock[i]);
          }
        }
      };
      return twist ? sound(setup) : followedBy(sound(setup), { advance: eulerSteps });
    }),
    /intensity.mean|share with intensity/,
  ],
  [
    'at most one jump a step',
    'frequent',
    simulatedBy('jump-diffusion', (sound, setup) => {
      const { step, substeps } = setup;
      const lastStruck = new Float64Array(step.disasters.length);
      const onEvent = (lane, time, event, size) => {
        if (event !== 'disaster') return;
        const part = Math.floor((time * substeps) / step.dt);
        if (part === lastStruck[lane]) {
          step.disasters[lane] -= 1;
          step.logJump[lane] -= Math.log1p(-size);
        }
        lastStruck[lane] = part;
      };
      return followedBy(sound({ ...setup, onEvent }), { start: () => lastStruck.fill(-1) });
    }),
    /disasters a year/,
  ],
  [
    'a transposed chain',
    'cycle',
    simulatedBy('chain', (sound, setup, { transitions }) =>
      sound(setup, { transitions: transitions.map((row, i) => row.map((_, j) => transitions[j][i])) }),
    ),
    /equity × state/,
  ],
  [
    'jumps switched off in place of conditioning',
    'wachter',
    simulatedBy('jump-diffusion', (sound, setup) =>
      sound({ ...setup, disasters: setup.disasters === 'conditioned' ? 'off' : setup.disasters }),
    ),
    /intensity.mean/,
  ],
  [
    'a 2% error in the intensity',
    'frequent',
    simulatedBy('jump-diffusion', (sound, setup, { disasters }) =>
      sound(setup, { disasters: { ...disasters, intensity: 1.02 * disasters.intensity } }),
    ),
    /disasters.mean/,
  ],
  [
    'a missing normaliser in the tilt, in the closed forms too',
    'tilt',
    alteredSdf('entropic-tilt', (_, { timePreference, riskAversion, tailAversion }, economy, market) =>
      SDFS.find(({ name }) => name === 'power').create(
        { timePreference, riskAversion: riskAversion + tailAversion },
        economy,
        market,
      ),
    ),
    /the SDF over marginal utility/,
  ],
  [
    'two paths on one stream',
    'tilt',
    onEachPath('iid', (step, lane) => {
      if (lane !== 1) return;
      for (const name of ['logGrowth', 'logJump', 'disasters', 'logRecovery', 'logWeight'])
        step[name][1] = step[name][0];
    }),
    /paths that copy another/,
  ],
  [
    'neighbouring paths of a chain on one stream',
    'cycle',
    simulatedBy('chain', (sound, setup) => {
      const uniform = (out) => {
        setup.kernel.uniform(out);
        for (let lane = 1; lane < out.length; lane += 2) out[lane] = out[lane - 1];
      };
      return sound({ ...setup, kernel: Object.assign(Object.create(setup.kernel), { uniform }) });
    }),
    /correlation of paths 1 apart/,
  ],
  [
    'a bill that never defaults',
    'disappointment',
    simulatedBy('chain', (sound, setup) => sound({ ...setup, bill: { ...setup.bill, defaultProbability: 0 } })),
    /^bill$/,
  ],
  [
    'a fall taken for its logarithm',
    'tilt',
    simulatedBy('iid', (sound, setup, { disasters }) =>
      sound(setup, { disasters: { ...disasters, sizes: -Math.expm1(-disasters.sizes) } }),
    ),
    /consumptionGrowth.sd/,
  ],
  [
    'an SDF that ignores news of the intensity',
    'wachter',
    alteredSdf('epstein-zin', (sdf) => ({
      ...sdf,
      logIncrement: (step, out) => sdf.logIncrement({ ...step, after: step.before }, out),
    })),
    /^equity/,
  ],
  [
    'a price of equity that includes the dividend',
    'cycle',
    alteredSdf('power', (sdf) => withFormula(sdf, 'priceDividend', (ratio) => ratio + 1)),
    /priceDividend is the sum of the strips/,
  ],
  [
    'a kernel that does not belong to its utility',
    'disappointment',
    alteredSdf('disappointment', (_, parameters, economy, market) =>
      SDFS.find(({ name }) => name === 'disappointment').create(
        { ...parameters, disappointmentAversion: 0 },
        economy,
        market,
      ),
    ),
    /the certainty equivalent of wealth/,
  ],
  [
    'an SDF with no closed forms that reads another path',
    'cycle',
    alteredSdf('power', () => ({
      logIncrement({ size, logGrowth }, out) {
        for (let i = 0; i < size; i++) out[i] = -0.04 - 2 * logGrowth[0];
      },
    })),
    /paths that change with their block/,
  ],
];
