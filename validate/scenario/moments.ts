import type { Simulated } from '../../simulate/ensemble/finish.js';
import { simulateModel } from '../../simulate/simulate.js';
import type { Result } from '../../src/results.js';
import type { Model } from '../../src/scenario/scenario.js';
import { type Finding, SURELY_SEEN } from '../check.js';
import { atHalfStep, type Context, during, stepFinding, tableError } from './section.js';

/** A check passes only if it could have seen an error of this share of its scale. */
const RESOLUTION = 0.05;
/** A third or fourth moment is near normal only once the kurtosis is known to this share of itself. */
const SETTLED_KURTOSIS = 0.03;
/** Years over kurtosis is about the number of extreme years in a run. */
const FEWEST_EXTREMES = 300;
/** A closed form is a difference of raw moments, which leaves an s.d. this much rounding. */
const SD_ROUNDING = 1e-6;
/** Series that rest on fitted prices, whose error changes from run to run. */
const FITTED = /Return|priceDividend/;

function split(name: string): [series: string, moment: string] {
  if (name === 'sharpeRatio') return ['excessReturn', name];
  const dot = name.lastIndexOf('.');
  return [name.slice(0, dot), name.slice(dot + 1)];
}

function best(result: Result | undefined): number {
  return Math.abs(result?.closedForm ?? result?.value ?? 0);
}

function doubtOf(name: string, { output: { results, scenario }, doubts }: Simulated): Finding['doubt'] {
  const [series, moment] = split(name);
  const { se, reason = '' } = results[name];
  if (typeof se !== 'number') return { reason };
  const { paths, years } = scenario.simulation;
  const kurtosis = results[`${series}.kurtosis`];
  const shortfall = (FEWEST_EXTREMES * best(kurtosis)) / (paths * years);
  const doubt = doubts.find(({ names }) => names.includes(name));
  if (doubt || shortfall > 1) {
    const reason = doubt?.message ?? 'the run holds too few of the extreme years that decide it';
    return { reason, factor: Math.max(shortfall, 10) };
  }
  if (moment !== 'skewness' && moment !== 'kurtosis') return undefined;
  const factor = ((kurtosis.se ?? Infinity) / (SETTLED_KURTOSIS * (kurtosis.value ?? 0))) ** 2;
  if (factor <= 1) return undefined;
  const heavy = 'the tail is too heavy for z to be normal in a run of this size';
  return { reason: heavy, factor: Number.isFinite(factor) ? factor : undefined };
}

/** Without a closed form, a finding is its own reference, and serves only for comparison with another step. */
function findingOf(model: Model, name: string, simulated: Simulated): Finding | undefined {
  const { results, scenario } = simulated.output;
  const { paths, years } = scenario.simulation;
  const { value, se = null, closedForm } = results[name];
  if (value === null) return undefined;
  const [series, moment] = split(name);
  const [level, spread] = [best(results[`${series}.mean`]), best(results[`${series}.sd`])];
  const own = best(results[name]);
  // A return is a gross one less 1, so its errors are those of a number near 1.
  const size = Math.max(level, spread, series.endsWith('Return') ? 1 : 0);
  const blur = tableError(model) * size + (moment === 'mean' ? 1e-14 : SD_ROUNDING * size);
  const hasUnits = moment === 'mean' || moment === 'sd';
  const scale = hasUnits ? Math.max(own, moment === 'mean' ? spread / 5 : 0) : Math.max(own, 1);
  const allowance = hasUnits ? blur : (scale * blur) / spread;
  return {
    name,
    group: 'moments',
    value,
    closedForm: closedForm ?? value,
    se,
    allowance,
    unseen: (SURELY_SEEN * scale) / (paths * years),
    resolution: Math.max(RESOLUTION * scale, hasUnits ? 2 * allowance : 0),
    doubt: doubtOf(name, simulated),
  };
}

/** Every moment of `simulate` against its closed form, and each mean and s.d. against a run at half the step. */
export async function momentFindings(model: Model, context: Context): Promise<Finding[]> {
  const isStepped = model.economy.time === 'continuous';
  const simulated = await simulateModel(model, during(context, 0, isStepped ? 0.5 : 1));
  const { results } = simulated.output;
  const known = Object.keys(results).filter((name) => results[name].closedForm !== undefined);
  const findings = known.flatMap((name) => findingOf(model, name, simulated) ?? []);
  if (!isStepped) return findings;

  const paths = Math.ceil(model.scenario.simulation.paths / 2);
  const halved = await simulateModel(atHalfStep(model, paths), during(context, 0.5, 1));
  const compared = Object.keys(results).filter(
    (name) => /\.(mean|sd)$/.test(name) && !(simulated.fitted && FITTED.test(name)),
  );
  return findings.concat(
    compared.flatMap((name) => {
      const [coarse, fine] = [simulated, halved].map((run) => findingOf(model, name, run));
      return coarse && fine ? stepFinding(coarse, fine) : [];
    }),
  );
}
