import { SERIES } from '../paths/histories.js';
import { readNumber } from './numbers.js';
import { spelledAs } from './spelling.js';

/** The years ahead over which `simulate` regresses a series on the log price-dividend ratio. */
export const HORIZONS = [1, 2, 4, 6, 8, 10] as const;

export const PREDICTED = ['excessReturn', 'consumptionGrowth'] as const;
const REGRESSIONS = PREDICTED.flatMap((series) =>
  HORIZONS.flatMap((horizon) => [`${series}.slope(${horizon})`, `${series}.rSquared(${horizon})`]),
);
export const MOMENTS = ['mean', 'sd', 'skewness', 'kurtosis', 'autocorrelation'];
const AT_MATURITY = ['bondPrice', 'bondYield', 'stripPrice'];
const AT_STATE = [
  'riskFreeRate',
  'billRate',
  'priceDividend',
  'wealthConsumption',
  'consolPrice',
  'equityPremium',
  'equityPremium.consumption',
  'equityPremium.state',
  'equityPremium.jump',
  'equityVolatility',
  'longYield',
];
const OF_MODEL = [
  'sharpeRatio',
  'noDisasterProbability',
  'hansenJagannathanBound',
  'disasterProbability.riskNeutral',
  'disasterProbability.tilted',
  'relativeEntropy',
];
const WORDS = [SERIES, MOMENTS, AT_MATURITY, AT_STATE, OF_MODEL, REGRESSIONS]
  .flat()
  .flatMap((name) => name.match(/[a-z]+/gi) ?? []);

/** The names that mean something in any model with these states, whether or not it has their closed forms. */
export function commonNames(states: readonly string[], maturity: number): string[] {
  return [
    ...[...SERIES, ...states].flatMap((series) => MOMENTS.map((moment) => `${series}.${moment}`)),
    ...[...AT_STATE, ...AT_MATURITY.map((name) => `${name}(${maturity})`)].flatMap((name) => [
      name,
      `${name}.mean`,
      `${name}.sd`,
    ]),
    ...OF_MODEL,
    ...REGRESSIONS,
  ];
}

/** The maturity in a name such as `bondYield(0.25).mean`. */
export function maturityIn(name: string): number | undefined {
  return readNumber(/\(([^()]*)\)/.exec(name)?.[1]);
}

/** A result's name as outputs spell it: `BondYield(1/4).Mean` is `bondYield(0.25).mean`. */
export function resultName(given: string): string {
  return given
    .replace(/\(([^()]*)\)/, (all) => (maturityIn(all) === undefined ? all : `(${maturityIn(all)})`))
    .replace(/[a-z]\w*/gi, (word) => spelledAs(word, WORDS) ?? word);
}
