import { type ChainEconomy, DISASTER } from '../../../src/economies/chain/economy.js';
import { sum } from '../../../src/numerics/stable.js';
import { listedOutcomes, type Outcome } from '../../../src/sdfs/yearly/chain/state-prices.js';
import type { State } from '../../../src/state.js';
import type { Entry } from '../subject.js';
import { lognormal } from './lognormal.js';

/** All that can happen next year, if `solve` gives a state price for each. */
function everyOutcome(chain: ChainEconomy): Outcome[] | undefined {
  const { disasters, logGrowth, rows } = chain;
  const outcomes = listedOutcomes(chain);
  if (disasters.probability > 0 && disasters.sizes.outcomes.length === 1) {
    const [{ logJump }] = disasters.sizes.outcomes;
    outcomes.push({ label: DISASTER, to: logGrowth.length, logGrowth: logJump, chance: (from) => rows[from].disaster });
  }
  const isWhole = rows.every((_, from) => sum(outcomes.map(({ chance }) => chance(from))) > 1 - 1e-12);
  return isWhole ? outcomes : undefined;
}

/** A chain has no lognormal twin, so the two cumulants are those of its exact discount factor and return. */
export const lognormalOnChain: Entry = {
  name: lognormal.name,
  source: lognormal.source,
  formula: 'log Rf ≈ −E m − Var m/2 and log E R ≈ log Rf − Cov(m, r), for the log discount factor m and log return r',
  compare({ model: { economy, equity, sdf }, exact }) {
    const outcomes = 'rows' in economy ? everyOutcome(economy as ChainEconomy) : undefined;
    if (!outcomes || !sdf.closedForms?.atState?.[`statePrice(${outcomes[0].label})`]) return;
    type Variable = (outcome: Outcome) => number;
    const mean = ([from]: State, f: Variable): number =>
      sum(outcomes.map((outcome) => outcome.chance(from) && outcome.chance(from) * f(outcome)));
    const covariance = (state: State, f: Variable, g: Variable): number =>
      mean(state, (outcome) => f(outcome) * g(outcome)) - mean(state, f) * mean(state, g);
    const logSdf =
      (state: State): Variable =>
      ({ label, chance }) =>
        Math.log(exact(`statePrice(${label})`, state) / chance(state[0]));
    const logRate = (state: State): number =>
      -mean(state, logSdf(state)) - covariance(state, logSdf(state), logSdf(state)) / 2;
    // Today's price is known, so it leaves the covariance.
    const logPayoff: Variable = ({ to, logGrowth }) =>
      (equity.jumpExposure ?? 0) * logGrowth + Math.log1p(exact('priceDividend', [to]));
    return {
      atState: {
        riskFreeRate: (state) => Math.expm1(logRate(state)),
        equityPremium: (state) => Math.exp(logRate(state)) * Math.expm1(-covariance(state, logSdf(state), logPayoff)),
      },
    };
  },
};
