import { InputError, NoSolution, parseScenario, solve } from 'disaster-mc';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BUNDLED_SCENARIOS } from '#dist/src/scenario/bundled.generated.js';

const TOKENS = [...':,-[]{}#&*!|>"\'%\t\n “\0', '', '&a ', '*a', '? ', '<<: ', '!!binary ', '---\n', '__proto__'];
const VALUES = '0 -1 1 2.5 1e308 1e-320 .nan .inf null [] {} [[]] true x 1/0 0,5 toString'.split(' ');
const RESULTS = ['riskFreeRate', 'priceDividend', 'bondYield(1)', 'consumptionGrowth.sd'];

function at(pieces, place) {
  return place % pieces.length;
}

const mutation = fc.oneof(
  fc.tuple(fc.noBias(fc.nat()), fc.nat(3), fc.constantFrom(...TOKENS)).map(([place, cut, token]) => (text) => {
    return text.slice(0, at(text, place)) + token + text.slice(at(text, place) + cut);
  }),
  fc.tuple(fc.noBias(fc.nat()), fc.constantFrom(...VALUES)).map(([place, value]) => (text) => {
    const pieces = text.split(/(?<=: |\[|, )([\w.-]+)(?=[,\]\s])/);
    return pieces.with(at(pieces, place | 1), value).join('');
  }),
  fc.tuple(fc.noBias(fc.nat()), fc.nat(2)).map(([place, copies]) => (text) => {
    const lines = text.split('\n');
    return lines.toSpliced(at(lines, place), 1, ...Array(copies).fill(lines[at(lines, place)])).join('\n');
  }),
);

test('a mutated scenario gives results or a named error, and never a crash or NaN', () => {
  const outcomes = { solved: 0, refused: 0 };
  const texts = fc.constantFrom(...Object.values(BUNDLED_SCENARIOS));
  const property = fc.property(texts, fc.array(mutation, { minLength: 1, maxLength: 2 }), (clean, mutations) => {
    const text = mutations.reduce((mutated, mutate) => mutate(mutated), clean);
    try {
      const { results } = solve(parseScenario(text, 'my.yaml'), { results: RESULTS });
      for (const { value, reason } of Object.values(results)) expect(Number.isFinite(value) || reason).toBeTruthy();
      expect(JSON.stringify(results)).not.toContain('NaN');
      outcomes.solved++;
    } catch (error) {
      if (!(error instanceof InputError || error instanceof NoSolution)) throw new Error(text, { cause: error });
      if (error instanceof InputError) expect(error.message, text).toMatch(/^my\.yaml:\d+: /);
      expect(error.message, text).not.toMatch(/NaN|undefined|\[object/);
      outcomes.refused++;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
  expect(Math.min(outcomes.solved, outcomes.refused)).toBeGreaterThan(50);
});
