import { list, solve } from 'disaster-mc';
import { price, simulate } from 'disaster-mc/simulate';
import myPower from '../../examples/my-power.mjs';

const SMALL = { paths: 300, years: 12, workers: 1 };
const ONE_OF_EACH_ECONOMY = new Map(list().scenarios.map(({ name, economy }) => [economy, name])).values();

const sizes = { file: 'sizes.csv' };

/** What the browser test runs, in Node and in Chromium. */
export const RUNS = {
  same: {
    ...Object.fromEntries(
      [...ONE_OF_EACH_ECONOMY].flatMap((name) => [
        [`solve ${name}`, () => solve(name, { maturities: [1] })],
        [`simulate ${name}`, () => simulate(name, SMALL)],
        [`price ${name}`, () => price(name, { ...SMALL, claims: ['bonds', 'strips'], maturities: [2] })],
      ]),
    ),
    'price with a plug-in': () =>
      price('dolmas-2015', { ...SMALL, plugins: [myPower], set: { sdf: { type: 'my-power' } }, claims: ['bonds'] }),
  },
  refused: {
    'write a dataset': () => simulate('meyerheim-2025', { ...SMALL, out: 'paths.csv' }),
    'read a table of sizes': () => simulate('meyerheim-2025', { ...SMALL, set: { 'economy.disasters.sizes': sizes } }),
  },
};
