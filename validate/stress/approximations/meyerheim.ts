import { type IidEconomy, jumpMoments } from '../../../src/economies/iid/economy.js';
import { finiteLogMoment } from '../../../src/economies/yearly/disasters.js';
import { NoSolution } from '../../../src/errors.js';
import type { Model } from '../../../src/scenario/scenario.js';
import { type Discounting, timePreferenceOf } from '../../../src/sdfs/discounting.js';
import type { BuiltSubject, Entry } from '../subject.js';

/** With independent years these discount factors are all a constant times exp(−w × log growth). */
const EXPONENTIAL = ['power', 'entropic-tilt', 'epstein-zin'];

/** w = γ + θ, or undefined for a model of another kind. */
function aversionOf({ economy, scenario: { sdf } }: Model): number | undefined {
  if (economy.type !== 'iid' || !EXPONENTIAL.includes(sdf.type)) return;
  return (sdf.riskAversion as number) + ((sdf.tailAversion as number | undefined) ?? 0);
}

function isTilted({ model }: BuiltSubject): boolean {
  return model.economy.type === 'iid' && model.scenario.sdf.type === 'entropic-tilt';
}

/** The paper has one size. With several, each term in the jump is replaced by its mean. */
function smallRiskSharpe({ economy, equity }: Model, aversion: number): number {
  const { probability, sizes } = (economy as IidEconomy).disasters;
  const exposure = equity.jumpExposure ?? 0;
  const change = (power: number): number => probability * Math.expm1(finiteLogMoment(sizes, power, 'a jump term'));
  const jumpPremium = change(exposure) + change(-aversion) - change(exposure - aversion);
  const jumpVariance = change(2 * exposure) - 2 * change(exposure) - change(exposure) ** 2;
  return (aversion * equity.covariance[0] + jumpPremium) / Math.sqrt(equity.variance([]) + jumpVariance);
}

export const MEYERHEIM: readonly Entry[] = [
  {
    name: 'small-risk-sharpe',
    source: 'Meyerheim (2025), after equation 24',
    formula: '(w ρ σ σr − p (e^(qj) − 1)(e^(−wj) − 1)) / √(σr² + p (1 − p)(e^(qj) − 1)²), with w = γ + θ',
    against: 'the premium over the volatility of the return, disasters included',
    compare({ model, exact }) {
      const aversion = aversionOf(model);
      if (aversion === undefined) return;
      const sharpeRatio = {
        approximate: () => smallRiskSharpe(model, aversion),
        exact: () => exact('equityPremium') / exact('equityVolatility'),
      };
      return { ofModel: { sharpeRatio } };
    },
  },
  {
    name: 'linear-hansen-jagannathan',
    source: 'Meyerheim (2025), after equation 9',
    formula: '(γ + θ) × the s.d. of log growth, disasters included',
    compare({ model }) {
      const aversion = aversionOf(model);
      if (aversion === undefined) return;
      const { volatility, disasters } = model.economy as IidEconomy;
      const hansenJagannathanBound = (): number => aversion * Math.sqrt(volatility ** 2 + jumpMoments(disasters)[1]);
      return { ofModel: { hansenJagannathanBound } };
    },
  },
  {
    name: 'pinsker',
    source: 'Meyerheim (2025), equation 29',
    formula: '√(relative entropy / 2), which is an upper bound',
    compare: (subject) =>
      isTilted(subject) ? { ofModel: { totalVariation: () => subject.exact('totalVariation.pinsker') } } : undefined,
  },
  {
    name: 'tail-aversion-asymptote',
    source: 'Meyerheim (2025), Appendix B.2',
    formula: 'θ ≈ (δ − log Rf) / (γ σ²), as γ falls to 0',
    against: "the scenario's tail aversion, which gives that risk-free rate",
    compare(subject) {
      if (!isTilted(subject)) return;
      const { sdf, economy } = subject.scenario;
      const approximate = (): number => {
        const slope = (sdf.riskAversion as number) * (economy.volatility as number) ** 2;
        if (slope === 0) throw new NoSolution('it divides by sdf.riskAversion and economy.volatility, and one is 0');
        return (timePreferenceOf(sdf as Discounting) - Math.log1p(subject.exact('riskFreeRate'))) / slope;
      };
      return { ofModel: { tailAversion: { approximate, exact: () => sdf.tailAversion as number } } };
    },
  },
];
