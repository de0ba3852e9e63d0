import { show } from 'disaster-mc';
import { expect, test } from 'vitest';
import { withParameters } from '#dist/src/scenario/resolve.js';

const changed = (name, set) => show(name, { set }).scenario;

test('another type of SDF drops the fields and free parameters that it lacks, and says so', () => {
  const { scenario, warnings } = show('meyerheim-2025', { set: { 'sdf.type': 'power' } });
  expect(scenario.sdf).toEqual({ type: 'power', timePreference: 0.03, riskAversion: 3 });
  expect(Object.keys(scenario.calibration)).not.toContain('sdf.tailAversion');
  expect(warnings).toEqual([
    'sdf: left out tailAversion, which power lacks.',
    expect.stringContaining('left out sdf.tailAversion'),
  ]);
});

test('a field that a flag sets is never dropped in silence', () => {
  expect(() => changed('wachter-2013', { 'sdf.type': 'power', 'sdf.eis': 2 })).toThrow('--set sdf.eis: unknown key');
});

test('a discount factor replaces the time preference, and the reverse', () => {
  expect(changed('wachter-2013', { 'sdf.discountFactor': 0.98 }).sdf).not.toHaveProperty('timePreference');
  expect(changed('dolmas-2015', { 'SDF.TimePreference': '3%' }).sdf).not.toHaveProperty('discountFactor');
});

test('a list entry is set by its index or its name', () => {
  for (const path of ['economy.states.1.growth', 'economy.states[1].growth', 'economy.states.high.growth']) {
    expect(changed('dolmas-2015', { [path]: 0.06 }).economy.states.map(({ growth }) => growth)).toEqual([-0.018, 0.06]);
  }
  expect(() => changed('dolmas-2015', { 'economy.states.5.growth': 0 })).toThrow('the list has 2 entries');
});

test('keys under observed and calibration keep their dots', () => {
  const set = { 'observed.bondYield(0.25).mean': 0.01, 'calibration.sdf.tailAversion.1': 50 };
  const { observed, calibration } = changed('meyerheim-2025', set);
  expect(observed['bondYield(0.25).mean']).toBe(0.01);
  expect(calibration['sdf.tailAversion']).toEqual([0, 50]);
});

test('null removes a field, and a misspelt one is refused', () => {
  expect(changed('wachter-2013', { 'economy.disasters': null }).economy).not.toHaveProperty('disasters');
  expect(() => changed('wachter-2013', { 'economy.disaster': null })).toThrow('Did you mean disasters?');
});

test.each([
  ['wachter-2013', { atLeast: 0.15 }, { name: 'oecd-consumption', atLeast: 0.15 }],
  ['meyerheim-2025', { scaleToMean: 0.2 }, { values: [0.29], scaleToMean: 0.2 }],
  ['dolmas-2015', { 'powerLaw.exponent': 7, 'powerLaw.minimum': 0.1 }, { powerLaw: { exponent: 7, minimum: 0.1 } }],
])('a field below the sizes of %s is set as a user expects', (name, fields, sizes) => {
  const set = Object.fromEntries(
    Object.entries(fields).map(([key, value]) => [`economy.disasters.sizes.${key}`, value]),
  );
  expect(changed(name, set).economy.disasters.sizes).toEqual(sizes);
});

test('a number stands for the constant of an affine function', () => {
  const { economy } = changed('stochastic-mean', { 'economy.drift.target': -0.1 });
  expect(economy.drift).toEqual({ constant: 0.0252, target: -0.1 });
});

test.each(['__proto__.x', 'constructor.prototype.x', 'sdf.__proto__.x', 'observed.__proto__', 'sdf.toString'])(
  '%s is an unknown key, and changes no prototype',
  (path) => {
    expect(() => changed('wachter-2013', { [path]: 1 })).toThrow(`--set ${path}: unknown key`);
    expect({}.x).toBeUndefined();
  },
);

test('new parameters are checked, and leave the first scenario as it was', () => {
  const { scenario } = show('wachter-2013');
  const before = structuredClone(scenario);
  expect(withParameters(scenario, { 'sdf.eis': 1.5 })).toEqual({ ...before, sdf: { ...before.sdf, eis: 1.5 } });
  expect(() => withParameters(scenario, { 'sdf.eis': -1 })).toThrow(/^sdf.eis: must be above 0/);
  expect(scenario).toEqual(before);
});

test.each([
  ['riskAversion', 'sdf.riskAversion'],
  ['economy.reversion', 'economy.disasters.intensity.reversion'],
])('%s, which lacks part of its path, is told the whole', (given, whole) => {
  expect(() => changed('wachter-2013', { [given]: 2 })).toThrow(`--set ${given}: unknown key. Did you mean ${whole}?`);
});
