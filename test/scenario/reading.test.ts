import { InputError, list, parseScenario, show, solve } from 'disaster-mc';
import { describe, expect, test } from 'vitest';
import { printScenario } from '#dist/src/scenario/print.js';

const CLEAN = `economy:
  type: jump-diffusion
  drift: 0.0252
  volatility: 0.02
  disasters:
    intensity: { mean: 0.0355, reversion: 0.08, volatility: 0.067 }
    sizes: [0.1, 0.25]
sdf:
  type: power
  timePreference: -0.01
  riskAversion: 3
simulation: { paths: 1000000, sample: no-disaster }
observed:
  bondYield(0.25).mean: 0.01
`;

const read = (text) => show(parseScenario(text, 'my.yaml'));
const edited = (from, to) => {
  expect(CLEAN).toContain(from);
  return CLEAN.replace(from, to);
};

describe('a scenario as people write it equals the clean one', () => {
  test.each([
    ['a percentage, to the last bit', edited('0.0355', '3.55%')],
    ['a fraction', edited('0.25]', '1/4]')],
    ['an exponent', edited('1000000', '1e6')],
    ['underscores', edited('1000000', '1_000_000')],
    ['a Unicode minus', edited('-0.01', '−0.01')],
    ['a number in quotes', edited('0.0252', '"0.0252"')],
    ['capitals', CLEAN.toUpperCase()],
    ['snake case', edited('riskAversion', 'risk_aversion')],
    ['curly quotes', edited('type: power', '‘type’: “power”')],
    ['a byte-order mark and Windows line ends', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
    ['no-break spaces', CLEAN.replaceAll(' ', '\u00a0')],
    ['a Markdown fence', `\`\`\`yaml\n${CLEAN}\`\`\`\n`],
    ['an anchor', edited('volatility: 0.02', 'volatility: &v 0.02').replace('0.08', '&r 0.08')],
    ['a version and a schema', `$schema: scenario.schema.json\nversion: 1\n${CLEAN}`],
    ['a maturity as a fraction', edited('(0.25)', '(1/4)')],
    ['JSON', JSON.stringify(parseScenario(CLEAN), null, '\t')],
    ['JSON too long for the YAML parser', JSON.stringify(parseScenario(CLEAN)) + ' '.repeat(2e6)],
    ['the output of a command', JSON.stringify(solve(parseScenario(CLEAN), { results: [] }))],
  ])('%s', (_, text) => {
    expect(JSON.stringify(read(text))).toBe(JSON.stringify(read(CLEAN)));
  });

  test.each([
    ['in brackets', (sizes) => `[${sizes.join(', ')}]`],
    ['with no spaces', (sizes) => `[${sizes.join(',')}]`],
    ['a line each', (sizes) => sizes.map((size) => `\n      - ${size}`).join('')],
  ])('a long list %s keeps its numbers, and later faults their lines', (_, written) => {
    const sizes = Array.from({ length: 2500 }, (_, i) => (i + 1) / 3001);
    const notes = `[${sizes.slice(0, 30).join(', ')}]`;
    const text = `notes: "${notes}"\n${edited('[0.1, 0.25]', written(sizes.with(1200, '1/2')))}`;
    expect(read(text).scenario).toMatchObject({ notes, economy: { disasters: { sizes: sizes.with(1200, 0.5) } } });
    expect(() => read(`${text}typo: 1`)).toThrow(`my.yaml:${text.split('\n').length}: typo`);
  });

  test('curly quotes inside a title stay as they are', () => {
    expect(read(`title: "On “rare”, large falls"\n${CLEAN}`).scenario.title).toBe('On “rare”, large falls');
  });

  test.each(list().scenarios)('$name reads back from what show prints', ({ name }) => {
    const { scenario } = show(name);
    expect(read(printScenario(scenario)).scenario).toEqual(scenario);
  });
});

test.each([
  ['"riskAversion": 3', '"riskAversion": 3, "risk\\u0041version": 4', 'sdf.riskAversion: is a duplicate key'],
  ['"riskAversion": 3', '"riskAvresion": 3', 'sdf.riskAvresion: unknown key'],
  ['"riskAversion": 3', `"riskAversion": ${'['.repeat(1e6)}${']'.repeat(1e6)}`, 'the text is nested more than'],
])('JSON too long for the YAML parser has its fault and its line named (%#)', (clean, faulty, message) => {
  const notes = '{"notes": [1, \\"'.repeat(1e5);
  const json = JSON.stringify({ notes, ...parseScenario(CLEAN) }, null, 2);
  const line = json.slice(0, json.indexOf(clean)).split('\n').length;
  expect(read(json).scenario.notes).toBe(notes);
  expect(() => read(json.replace(clean, faulty))).toThrow(`my.yaml:${line}: ${message}`);
});

describe('a fault is named with its file, line, field and cure', () => {
  const aliases = Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}, *a${i}]`).join('\n');
  test.each(
    [
      [edited('0.25]', '29]'), 'my.yaml:7: economy.disasters.sizes.1: 29 is not a fractional fall'],
      [edited('riskAversion', 'riskAvresion'), 'my.yaml:11: sdf.riskAvresion: unknown key. Did you mean riskAversion?'],
      [edited('  riskAversion: 3\n', ''), 'my.yaml:8: sdf.riskAversion: is missing. Add it: relative risk aversion.'],
      [edited('type: power', 'tpye: power'), 'my.yaml:9: sdf.tpye: unknown key. Did you mean type?'],
      [edited('reversion', 'reversoin'), 'my.yaml:6: economy.disasters.intensity.reversoin: unknown key'],
      [edited('0.0252', '0,0252'), 'my.yaml:3: economy.drift: 0,0252 has a decimal comma. Write 0.0252.'],
      [edited('0.0355', '0,0355'), 'my.yaml:6: economy.disasters.intensity.mean: 0,0355 has a decimal comma'],
      [edited('[0.1, 0.25]', '[0,1, 0,25]'), 'my.yaml:7: economy.disasters.sizes: 0,1 has a decimal comma'],
      [edited('0.0252', '.nan'), 'my.yaml:3: economy.drift: .nan is not a finite number'],
      [edited('0.0252', '1/0'), 'my.yaml:3: economy.drift: "1/0" is not a number'],
      [edited('  drift', '\tdrift'), 'my.yaml:3: a tab indents this line'],
      [edited('  volatility: 0.02', '  drift: 0.02'), 'my.yaml:4: economy.drift: is a duplicate key'],
      [edited('  volatility: 0.02', '  Drift: 0.02'), 'my.yaml:4: economy.drift: is a duplicate key'],
      [edited('  drift', '  __proto__: { x: 1 }\n  drift'), 'my.yaml:3: economy.__proto__: unknown key'],
      [edited('no-disaster', 'no-disasters'), 'my.yaml:12: simulation.sample: "no-disasters" is not known. Did you'],
      [edited('1000000', '1e11'), 'simulation.paths: is over the limit of 10,000,000,000 paths'],
      [edited('paths: 1000000', 'years: 100001'), 'limit of 100,000 years'],
      [edited('paths: 1000000', 'stepsPerYear: 10001'), 'limit of 10,000 steps a year'],
      [edited('[0.1, 0.25]', `[${Array(10_001).fill(0.1).join(', ')}]`), 'limit of 10,000 sizes'],
      [edited('bondYield', 'bondYeild'), 'my.yaml:14: observed.bondYeild(0.25).mean: is not the name of a result. Did'],
      [`${CLEAN}calibration:\n  sdf.riskAvers: [1, 5]`, 'my.yaml:16: calibration.sdf.riskAvers: is not the path of a'],
      [`${CLEAN}calibration:\n  sdf.riskAversion: [5, 1]`, 'my.yaml:16: calibration.sdf.riskAversion: must be [lowest'],
      [`${CLEAN}assets:\n  equity: { type: affine, drift: { x: 1 }, covariance: 0 }`, 'my.yaml:16: assets.equity.'],
      [edited('  riskAversion', '  discountFactor: 0.9\n  riskAversion'), 'my.yaml:11: sdf.discountFactor: give'],
      [`version: 2\nnovelty: 1\n${CLEAN}`, 'my.yaml:1: version: the scenario is of version 2'],
      [`a0: &a0 [1, 1, 1]\n${aliases}`, 'the aliases multiply past the limit'],
      ['economy: &a { x: *a }', 'my.yaml:1: economy.x: the alias *a follows no finished anchor'],
      [`economy: ${'['.repeat(5000)}${']'.repeat(5000)}`, 'my.yaml:1: '],
      [`${CLEAN}---\n${CLEAN}`, 'my.yaml:15: a second document'],
      ['# nothing\n', 'my.yaml:1: is empty'],
      [`economy: [${'a, '.repeat(200_000)}]`, 'limit of 200,000 YAML values'],
      [' '.repeat(50_000_001), 'limit of 50 MB'],
    ].map(([text, message]) => ({ text, message })),
  )('$message', ({ text, message }) => {
    const run = () => solve(parseScenario(text, 'my.yaml'), { results: [] });
    expect(run).toThrow(InputError);
    expect(run).toThrow(message);
  });
});

test('a percentage typed without its sign is warned of, and named when it leaves no solution', () => {
  expect(read(CLEAN).warnings).toEqual([]);
  expect(read(edited('0.0252', '2.52')).warnings).toEqual([expect.stringMatching(/^economy.drift: .*write 0.0252 or/)]);
  const set = { 'economy.disasters.intensity.volatility': 6.7 };
  expect(() => solve('wachter-2013', { set })).toThrow(/utility is infinite.*6.7 means 670%/s);
});

test('a seed is the same from a file and a flag, and is never rounded', () => {
  const fromFile = (seed) => JSON.stringify(read(edited('paths: 1000000', `seed: ${seed}`)));
  const fromFlag = (seed) => JSON.stringify(show(parseScenario(edited('paths: 1000000, ', '')), { seed }));
  for (const seed of ['42', '12345678901234567891', '007', '1e3', '0.5', 'run-a']) {
    expect(fromFile(seed)).toBe(fromFlag(seed));
  }
  expect(fromFlag(42)).toBe(fromFlag('42'));
  expect(fromFile('12345678901234567891')).toContain('"12345678901234567891"');
  expect(fromFile('007')).not.toBe(fromFile('7'));
});
