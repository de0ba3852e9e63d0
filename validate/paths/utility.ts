import { expm1Over } from '../../src/numerics/stable.js';
import type { Part } from '../../src/scenario/scenario.js';
import { timePreferenceOf } from '../../src/sdfs/discounting.js';

/** One path's year, in logs. */
export interface Year {
  readonly discount: number;
  readonly growth: number;
  /** On the claim to consumption. */
  readonly wealthReturn: number;
  /** Of importance sampling. */
  readonly weight: number;
}

/** A statement of the preferences that reads no formula of the SDF's own. */
export interface UtilityIdentity {
  readonly name: string;
  /** On whose paths it is checked. Only those of `wealth` have its return. */
  readonly holding: 'wealth' | 'beliefs';
  /** How much it magnifies an error in that return. */
  readonly gain: number;
  /** Has mean zero on the paths drawn. A constant in it is not weighted, since the weights alone may be very uneven. */
  residual(year: Year): number;
}

type Preferences = Readonly<Record<string, number>>;
type Identities = (preferences: Preferences, timePreference: number) => UtilityIdentity[];

/** Nearer to an EIS of 1, wealth says too little of utility. */
const LEAST_CURVATURE = 0.01;

/** Next year's utility over its certainty equivalent is (β y^−ρ Rw)^(1/(1 − ρ)), ρ = 1/EIS (Epstein and Zin 1989). */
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
    { name: 'the SDF from the return on wealth', holding: 'wealth', gain: Math.abs(power) / curvature, residual },
  ];
};

/** With u(x) = (x^(1−γ) − 1)/(1 − γ), E[u(surprise) − θ (u(δ) − u(surprise))⁺] = 0 (Routledge and Zin 2010). */
const disappointing: Identities = (preferences, timePreference) => {
  const { riskAversion, eis, disappointmentAversion, disappointmentThreshold } = preferences;
  const curvature = Math.abs(1 - 1 / eis);
  if (!(curvature > LEAST_CURVATURE)) return [];
  const power = 1 - riskAversion;
  const threshold = expm1Over(power, Math.log(disappointmentThreshold));
  const residual = (year: Year): number => {
    const felt = expm1Over(power, logSurprise(year, timePreference, eis));
    const weighted = Math.exp(year.weight) * (felt - disappointmentAversion * Math.max(threshold - felt, 0));
    return (weighted + (power < -1 ? Math.expm1(year.weight) / power : 0)) / (1 + disappointmentAversion);
  };
  return [{ name: 'the certainty equivalent of wealth', holding: 'wealth', gain: 1 / curvature, residual }];
};

/** What M holds beside power utility is a likelihood ratio, whose mean is 1. */
const distorted: Identities = ({ riskAversion }, timePreference) => [
  {
    name: 'the SDF over marginal utility',
    holding: 'beliefs',
    gain: 0,
    residual: ({ discount, growth, weight }) => Math.expm1(weight + discount + timePreference + riskAversion * growth),
  },
];

const IDENTITIES = new Map<string, Identities>([
  ['power', distorted],
  ['entropic-tilt', distorted],
  ['epstein-zin', recursive],
  ['disappointment', disappointing],
]);

const QUIET_YEAR: Year = { discount: 0, growth: 0, wealthReturn: 0, weight: 0 };

/** None for an SDF that is not listed, nor for a plug-in that takes a listed name but other parameters. */
export function utilityIdentities(sdf: Part, holding: string): UtilityIdentity[] {
  const preferences = sdf as unknown as Preferences;
  if ('timePreference' in sdf === 'discountFactor' in sdf) return [];
  const identities = IDENTITIES.get(sdf.type)?.(preferences, timePreferenceOf(preferences)) ?? [];
  return identities.filter((identity) => identity.holding === holding && !Number.isNaN(identity.residual(QUIET_YEAR)));
}
