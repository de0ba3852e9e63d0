/** What a TypeScript user writes. scripts/check-install.mjs compiles and runs it against the installed package. */
import { defineSdf, InputError, type Step, solve } from 'disaster-mc';
import { calibrate, estimate } from 'disaster-mc/calibrate';
import { price, simulate } from 'disaster-mc/simulate';
import { stress, validate } from 'disaster-mc/validate';

const typedPower = defineSdf({
  name: 'typed-power',
  parameters: { timePreference: 0.02, riskAversion: 3 },
  create: (parameters) => ({
    logIncrement({ size, dt, logGrowth }: Step, out) {
      // @ts-expect-error The parameters have the types of their defaults, and no others.
      if (parameters.eis !== undefined) throw new InputError('there is no such parameter');
      for (let i = 0; i < size; i++) out[i] = -parameters.timePreference * dt - parameters.riskAversion * logGrowth[i];
    },
  }),
});

const set = { 'sdf.type': 'typed-power', 'sdf.timePreference': 0.02, 'sdf.riskAversion': 3 };
const priced = await price('meyerheim-2025', { plugins: [typedPower], set, maturities: [1], claims: ['bonds'] });
const exact = solve('meyerheim-2025', { set: { ...set, 'sdf.type': 'power' }, maturities: [1] });
const { value, se } = priced.results['bondPrice(1)'];
const error = Math.abs(Number(value) - Number(exact.results['bondPrice(1)'].value));
if (!(error < 4 * Number(se) + 1e-9 && error < 0.01)) throw new Error(`the plug-in's bond price is off by ${error}`);

for (const command of [simulate, calibrate, estimate, stress, validate]) {
  if (typeof command !== 'function') throw new Error('an entry point lacks one of its commands');
}
