// Measures the bias of the affine economy's step where it is large enough to see: at steps of one and two years.
// docs/models/affine.md scales it to the monthly step. It takes about 15 seconds.
import { Kernel } from '#dist/src/kernel/kernel.js';
import { runKey } from '#dist/src/kernel/key.js';
import { Paths } from '#dist/src/paths/paths.js';
import { resolveModel } from '#dist/src/scenario/model.js';

const BLOCK = 256;
const MATURITY = 10;
const [STRIP_BLOCKS, STATE_BLOCKS] = [8000, 20];
const [WARM_UP, STEPS] = [150, 2500];

const average = (values) => values.reduce((a, b) => a + b) / values.length;

function withError(blocks) {
  const mean = average(blocks);
  const se = Math.sqrt(average(blocks.map((value) => (value - mean) ** 2)) / (blocks.length - 1));
  return `${(100 * mean).toFixed(2)}% ± ${(100 * se).toFixed(2)}`;
}

function stripBias({ economy, sdf }, paths, dt) {
  const state = economy.dynamics.mean;
  const exact = sdf.closedForms.stripPrice(MATURITY)(state);
  const key = runKey(1);
  return Array.from({ length: STRIP_BLOCKS }, (_, block) => {
    paths.start(key, block * BLOCK, BLOCK, { state, antithetic: true });
    const logs = new Float64Array(BLOCK);
    for (let step = 0; step < MATURITY / dt; step++) {
      paths.advance(dt);
      for (let i = 0; i < BLOCK; i++) logs[i] += paths.logSdf[i] + paths.logDividend[i];
    }
    return average(logs.map(Math.exp)) / exact - 1;
  });
}

function sdBias({ economy }, paths, dt, { name, typical }) {
  const exact = economy.closedForms('population', 1)[`${name}.sd`]();
  return Array.from({ length: STATE_BLOCKS }, (_, block) => {
    paths.start(runKey(2), block * BLOCK, BLOCK, { state: economy.dynamics.mean });
    let squares = 0;
    for (let step = -WARM_UP; step < STEPS; step++) {
      paths.advance(dt);
      if (step >= 0) for (const value of paths.step.after[name]) squares += (value - typical) ** 2;
    }
    return Math.sqrt(squares / (BLOCK * STEPS)) / exact - 1;
  });
}

for (const name of ['stochastic-mean', 'self-exciting', 'long-run-risk']) {
  const model = resolveModel(name);
  const paths = new Paths(model, new Kernel());
  // The simulator would otherwise cut so long a step into short ones.
  paths.simulator.leastStridesAYear = 0;
  for (const dt of [2, 1]) {
    const sds = model.economy.states.map((state) => `${state.name}.sd ${withError(sdBias(model, paths, dt, state))}`);
    console.log(`${name}, ${dt}-year step: strip ${withError(stripBias(model, paths, dt))}, ${sds.join(', ')}`);
  }
}
