import { parseScenario } from 'disaster-mc';
import { validate } from 'disaster-mc/validate';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { failureFiles } from '#dist/cli/format/random-page.js';
import { ECONOMIES } from '#dist/src/economies/registry.js';
import { resolveScenario } from '#dist/src/scenario/resolve.js';
import { draws } from '#dist/validate/random/scenarios.js';

test('a seeded share of the random scenarios passes', async () => {
  const output = await validate(undefined, { random: 25, workers: 1 });
  expect(output.failures).toEqual([]);
  expect(output.refused).toBeLessThan(8);
  expect(output.counts.passed).toBeGreaterThan(500);
});

test('the draws are well formed, and reach every kind of part', () => {
  const scenarios = fc
    .sample(draws, { seed: 1, numRuns: 600, unbiased: true })
    .map(({ draft }) => resolveScenario(JSON.parse(JSON.stringify(draft))).scenario);
  const kinds = (kindOf) => new Set(scenarios.map(kindOf)).size;
  expect(kinds(({ economy, sdf }) => `${economy.type} ${sdf.type}`)).toBeGreaterThanOrEqual(13);
  expect(kinds(({ assets }) => assets.equity.type)).toBe(4);
  expect(kinds(({ simulation }) => simulation.sample)).toBe(4);
  expect(kinds(({ simulation }) => simulation.method)).toBe(4);
  for (const law of ['powerLaw', 'lognormal', 'scaleToMean', 'weights']) {
    expect(scenarios.some(({ economy }) => economy.disasters?.sizes?.[law])).toBe(true);
  }
});

test('a failure is shrunk, and its printed scenario fails again in the same way', async () => {
  // Every economy's chance of no disaster is made too high, which only a run with disasters can show.
  const economies = ECONOMIES.map((definition) => ({
    ...definition,
    create(parameters) {
      const economy = definition.create(parameters);
      return {
        ...economy,
        closedForms: (...given) => ({ ...economy.closedForms(...given), noDisasterProbability: () => 1 }),
      };
    },
  }));
  const plugins = [{ economies }];
  const output = await validate(undefined, { random: 1, plugins });
  const [{ scenario, checks, command }] = output.failures;
  expect(output.passed).toBe(false);
  expect(command).toBe('disaster-mc validate case-1.yaml');
  expect(scenario.economy.disasters.sizes).toBe(0.05);
  expect(scenario.simulation.sample).toBe('population');

  const again = await validate(parseScenario(failureFiles(output)[0]), { plugins });
  expect(again.checks.find(({ name }) => name === checks[0].name)).toMatchObject({
    verdict: 'failed',
    value: checks[0].value,
  });
});
