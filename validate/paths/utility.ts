import type { Part } from '../../src/scenario/scenario.js';
import { timePreferenceOf } from '../../src/sdfs/discounting.js';

/** One path's year, in logs. */
export interface Year {
  readonly discount: number;
  readonly growth: number;
  /** On the claim to consumption. */
  readonly wealthReturn: number;
}

/** A statement of the preferences that reads no formula of the SDF's own: a function of a year, with mean zero. */
export interface UtilityIdentity {
  readonly name: string;
  /** Whether it reads the return on wealth. */
  readonly needsWealth: boolean;
  /** How much it magnifies an error in that return. */
  readonly gain: number;
  residual(year: Year): number;
}

type Preferences = Readonly<Record<string, number>>;
type Identities = (preferences: Preferences, timePreference: number) => UtilityIdentity[];

/** Nearer to an EIS of 1, wealth says too little of utility. */
const LEAST_CURVATURE = 0.01;

/** Next year's utility over its certainty equivalent is (β y^−ρ Rw)^(1/(1 − ρ)), with ρ = 1/EIS (Epstein and Zin 1989). */
function logSurprise({ growth, wealthReturn }: Year, timePreference: number, eis: number): number {
  return (wealthReturn - timePreference - growth / eis) / (1 - 1 / eis);
}

/** M = β y^−ρ surprise^(ρ − γ), on every path. */
const recursive: Identities = ({ riskAversion, eis }, timePreference) => {
  const curvature = Math.abs(1 - 1 / eis);
  if (!(curvature > LEAST_CURVATURE)) return [];
  const power = 1 / eis - riskAversion;
  const residual = (year: Year): number =>
    Math.abs(year.discount + timePreference + year.growth / eis - power * logSurprise(year, timePreference, eis));
  return [
    { name: 'the SDF from the return on wealth', needsWealth: true, gain: Math.abs(power) / curvature, residual },
  ];
};

/** With u the power utility, E[u(surprise) − u(1) − θ (u(δ) − u(surprise))⁺] = 0 (Routledge and Zin 2010). */
const disappointing: Identities = (preferences, timePreference) => {
  const { riskAversion, eis, disappointmentAversion, disappointmentThreshold } = preferences;
  const curvature = Math.abs(1 - 1 / eis);
  if (!(curvature > LEAST_CURVATURE)) return [];
  const utility = (log: number): number =>
    riskAversion === 1 ? log : Math.expm1((1 - riskAversion) * log) / (1 - riskAversion);
  const threshold = utility(Math.log(disappointmentThreshold));
  const residual = (year: Year): number => {
    const felt = utility(logSurprise(year, timePreference, eis));
    return (felt - disappointmentAversion * Math.max(threshold - felt, 0)) / (1 + disappointmentAversion);
  };
  return [{ name: 'the certainty equivalent of wealth', needsWealth: true, gain: 1 / curvature, residual }];
};

/** What M holds beside power utility is a likelihood ratio, whose mean is 1. */
const distorted: Identities = ({ riskAversion }, timePreference) => [
  {
    name: 'the SDF over marginal utility',
    needsWealth: false,
    gain: 0,
    residual: ({ discount, growth }) => Math.expm1(discount + timePreference + riskAversion * growth),
  },
];

const IDENTITIES = new Map<string, Identities>([
  ['power', distorted],
  ['entropic-tilt', distorted],
  ['epstein-zin', recursive],
  ['disappointment', disappointing],
]);

/** None for an SDF that is not listed, nor for a plug-in that takes a listed name but other parameters. */
export function utilityIdentities(sdf: Part): UtilityIdentity[] {
  const preferences = sdf as unknown as Preferences;
  if ('timePreference' in sdf === 'discountFactor' in sdf) return [];
  const identities = IDENTITIES.get(sdf.type)?.(preferences, timePreferenceOf(preferences)) ?? [];
  return identities.filter(({ residual }) => Number.isFinite(residual({ discount: 0, growth: 0, wealthReturn: 0 })));
}
