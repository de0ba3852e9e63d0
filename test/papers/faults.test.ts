import { NoSolution } from 'disaster-mc';
import { describe, expect, test } from 'vitest';
import { papersPage } from '#dist/cli/format/papers-page.js';
import { dolmas, singleSizeTables } from '#dist/validate/papers/dolmas.js';
import { histogram, lowest, valley } from '#dist/validate/papers/dolmas-model.js';
import { guasoniHuberman } from '#dist/validate/papers/guasoni-huberman.js';
import { meyerheim } from '#dist/validate/papers/meyerheim.js';
import { checkPaper } from '#dist/validate/papers/papers.js';
import { tsaiWachter } from '#dist/validate/papers/tsai-wachter.js';
import { wachter } from '#dist/validate/papers/wachter.js';
import { COMMANDS, Workbench } from '#dist/validate/papers/workbench.js';

/** The commands, with every call's options changed. The search for admissible ranges is left out, for speed. */
function withOptions(change) {
  return {
    solve: (source, options) => COMMANDS.solve(source, change(options)),
    calibrate: (source, options) => COMMANDS.calibrate(source, { ...change(options), ranges: [] }),
    simulate: (source, options) => COMMANDS.simulate(source, { ...change(options), paths: 100, years: 20 }),
  };
}

const withSettings = (set) => withOptions((options) => ({ ...options, set: { ...set, ...options.set } }));

/** The commands, with one of solve's results changed. */
function withResult(name, change) {
  const solve = (source, options) => {
    const output = COMMANDS.solve(source, options);
    if (name in output.results) output.results[name] = { value: change(output.results[name].value, output.scenario) };
    return output;
  };
  return { ...COMMANDS, solve };
}

async function failures(paper, commands) {
  return (await checkPaper(paper, {}, commands)).filter(({ passed }) => !passed);
}

const names = (checks) => checks.map(({ name }) => name.replace(/^.*?: /, ''));

describe('a planted fault fails', () => {
  test("a 2% error in the chance of a disaster moves Meyerheim's inversion", async () => {
    const failed = await failures(meyerheim, withSettings({ 'economy.disasters.probability': 0.017 * 1.02 }));
    expect(names(failed)).toEqual(expect.arrayContaining(['Table 2; baseline; θ', 'Table 4; γ 7, ρ 0.2; θ']));
    expect(names(failed)).not.toContain('Table 3; tilt only; θ');
  });

  test("disasters left in the sample move Dolmas's moments and his best θ, where there are disasters", async () => {
    const commands = withOptions((options) => ({ ...options, sample: 'population' }));
    const failed = names(await failures({ ...dolmas, figures: singleSizeTables }, commands));
    expect(failed).toContain('Table 2; p 0.025, θ 0; E Rd (%)');
    expect(failed.filter((name) => name.endsWith('best θ'))).not.toEqual([]);
    expect(failed.filter((name) => name.startsWith('Table 3'))).toEqual([]);
  });

  test("a bill that never defaults moves the best point of Dolmas's grid", async () => {
    const bench = new Workbench(dolmas.name, withSettings({ 'assets.bill.defaultProbability': 0 }), {});
    expect(lowest(await valley(bench, histogram(0.017, 0.29)))).not.toMatchObject({
      disappointment: 0.3,
      curvature: 2.9,
    });
  });

  test("the paper's own error in the cost of fluctuations is not taken for a match", async () => {
    const commands = withResult('welfareCost.shareOfGrowth', (share, { sdf }) =>
      sdf.shortfallAversion ? 0.122 : share,
    );
    expect(await failures(guasoniHuberman, commands)).toMatchObject([
      { place: 'Section 2', printed: '12.2', verdict: 'failed', reason: expect.stringContaining('should be 4.96') },
    ]);
  });

  test('an erratum fails once our value leaves its correction', async () => {
    const failed = await failures(
      guasoniHuberman,
      withResult('bondYield(0.25).mean', (rate) => rate + 0.0001),
    );
    expect(names(failed)).toEqual(['Table 1C; mean 3-month yield (%)']);
  });

  test("jumps switched off in place of dropped years fail Wachter's Table 2, though its disasters are not ours", async () => {
    const off = (options) =>
      options.sample === 'drop-disaster-years' ? { ...options, sample: 'disasters-off' } : options;
    expect(names(await failures(wachter, withOptions(off)))).toContain(
      'Table 2; years with no disaster; mean excess return (%)',
    );
  });

  test("two methods swapped contradict Tsai and Wachter's statements", async () => {
    const other = { integration: 'log-linear', 'log-linear': 'integration' };
    const commands = withOptions((options) => ({ ...options, method: other[options.method] ?? options.method }));
    const places = (await failures(tsaiWachter, commands)).map(({ place }) => place);
    expect(places).toEqual(expect.arrayContaining(['Figure 1B', 'Figure 2A']));
  });

  test('a model that cannot be solved is a failed check, named at the foot of the page', async () => {
    const solve = () => {
      throw new NoSolution('utility is infinite');
    };
    const checks = await failures(tsaiWachter, { ...COMMANDS, solve });
    const { notes } = papersPage({ papers: [tsaiWachter], checks });
    expect(notes).toEqual([
      expect.stringMatching(/^FAILED tsai-wachter-2017.*utility is infinite/),
      '1 of 1 check failed.',
    ]);
  });
});
