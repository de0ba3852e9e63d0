import { validate } from 'disaster-mc/validate';
import { expect, test } from 'vitest';
import { BUGS, SCENARIOS } from './bugs.js';

function validated(scenario, more) {
  const [source, options] = SCENARIOS[scenario];
  return validate(source, { ...options, ...more, workers: 1 });
}

const failures = ({ checks }) => checks.filter(({ verdict }) => verdict === 'failed');

test.each(Object.keys(SCENARIOS))('the %s scenario passes as it stands', async (scenario) => {
  const output = await validated(scenario);
  expect(failures(output)).toEqual([]);
  expect(output.counts.passed).toBeGreaterThan(20);
});

for (const [bug, scenario, plugin, witness, options] of BUGS) {
  test(`${bug} fails validation`, async () => {
    const output = await validated(scenario, { ...options, plugins: [plugin] });
    expect(output.passed).toBe(false);
    expect(failures(output).map(({ name }) => name)).toContainEqual(expect.stringMatching(witness));
  });
}
