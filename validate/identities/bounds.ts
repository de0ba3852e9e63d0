import { evaluate, type Formulas } from '../../src/results.js';
import type { Model } from '../../src/scenario/scenario.js';
import type { Finding } from '../check.js';
import { startsStationary } from '../scenario/states.js';
import { equality, worst } from './exact.js';

/** Below this share of its mean, an s.d. is too near rounding for higher moments to keep their digits. */
const LEAST_SPREAD = 0.01;
/** A variance is a difference of moments, so an s.d. below this may come out as 0. */
const UNRESOLVED_SD = 1e-4;

/** What holds among a model's closed forms whatever its parameters. A bound that is kept shows as an equality. */
export function boundFindings({ scenario }: Model, formulas: Formulas): Finding[] {
  const at = (name: string): number => formulas[name]?.() ?? Number.NaN;
  const atMost = (name: string, low: () => number, high: () => number): Finding[] =>
    equality(name, low, () => Math.min(low(), high()));
  const names = Object.keys(formulas);
  const varying = names
    .filter((name) => name.endsWith('.kurtosis'))
    .map((name) => name.slice(0, -'.kurtosis'.length))
    .filter(
      (series) => (evaluate(() => at(`${series}.sd`) / (1 + Math.abs(at(`${series}.mean`)))).value ?? 0) > LEAST_SPREAD,
    );
  const parts = ['consumption', 'state', 'jump'].map((part) => `equityPremium.${part}`);
  const sharpe = (): number =>
    scenario.simulation.sample === 'population' && startsStationary(scenario)
      ? Math.abs(at('sharpeRatio'))
      : Number.NaN;
  const undefinedNames = names.filter((name) => evaluate(formulas[name]).reason === evaluate(() => Number.NaN).reason);
  return [
    ...equality(
      `closed forms that are NaN${undefinedNames.length > 0 ? `: ${undefinedNames.join(', ')}` : ''}`,
      () => undefinedNames.length,
      () => 0,
    ),
    ...atMost(
      'sharpeRatio is within the Hansen-Jagannathan bound',
      sharpe,
      () => at('hansenJagannathanBound') + UNRESOLVED_SD,
    ),
    ...atMost(
      "totalVariation is within Pinsker's bound",
      () => at('totalVariation'),
      () => at('totalVariation.pinsker'),
    ),
    ...equality(
      'equityPremium is the sum of its parts',
      () => at('equityPremium'),
      () => parts.reduce((total, part) => total + at(part), 0),
    ),
    ...worst(
      varying.flatMap((series) =>
        atMost(
          `${series}: 1 + skewness² is at most the kurtosis`,
          () => 1 + at(`${series}.skewness`) ** 2,
          () => at(`${series}.kurtosis`),
        ),
      ),
    ),
    ...worst(
      names
        .filter((name) => /^(noD|d)isasterProbability(\.[a-zA-Z]+)?$/.test(name))
        .flatMap((name) =>
          atMost(
            `${name} is a probability`,
            () => Math.abs(2 * at(name) - 1),
            () => 1,
          ),
        ),
    ),
  ];
}
