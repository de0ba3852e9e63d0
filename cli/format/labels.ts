const LABELS: ReadonlyMap<string, string> = new Map([
  ['riskFreeRate', 'risk-free rate'],
  ['priceDividend', 'price-dividend ratio'],
  ['wealthConsumption', 'wealth-consumption ratio'],
  ['sharpeRatio', 'Sharpe ratio'],
  ['hansenJagannathanBound', 'Hansen-Jagannathan bound'],
  ['noDisasterProbability', 'chance of no disaster'],
  ['riskNeutral', 'risk-neutral'],
  ['ccapm', 'CCAPM'],
  ['icapm', 'ICAPM'],
  ['rSquared', 'R²'],
  ['sdf', 'SDF'],
  ['sd', 's.d.'],
]);

const MOMENT = /\.(mean|sd|skewness|kurtosis|autocorrelation)$/;
/** As in `excessReturn.slope(4)`: the series, the statistic and the horizon. */
export const REGRESSION = /^(\w+)\.(slope|rSquared)\((\d+)\)$/;
const IN_PER_CENT =
  /(Return|Growth|Rate|Premium|Volatility|Yield|Probability|Spread|Intensity)\b|^intensity|^welfareCost|^disasterSize|\.(probability|meanSize)$/;

/** A result's name as its subject and its moment, if it has one: `bondYield(0.25)` and `mean`. */
export function splitMoment(name: string): [subject: string, moment: string | undefined] {
  return [name.replace(MOMENT, ''), MOMENT.exec(name)?.[1]];
}

/** Whether a result is a skewness, a kurtosis or an autocorrelation. */
export function isShape(name: string): boolean {
  return !['mean', 'sd'].includes(splitMoment(name)[1] ?? 'mean');
}

function wordsOf(part: string): string {
  const [, name, inside] = /^([^(]*)(?:\((.*)\))?/s.exec(part) ?? [];
  const words = LABELS.get(name) ?? name.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  if (inside === undefined) return words;
  const [first, ...others] = inside.split(',');
  const years = Number(Number(first).toPrecision(4));
  if (Number.isNaN(years) || name.endsWith('Quantile')) return `${words} (${inside})`;
  const strikes = others.map((strike) => `strike ${strike.trim()}`);
  return [words, years === 1 ? '1 year' : `${years} years`, ...strikes].join(', ');
}

/** A result's name in words: `bondYield(0.25).mean` is "bond yield, 0.25 years, mean". */
export function labelOf(name: string): string {
  return name
    .split(/\.(?![^(]*\))/)
    .map(wordsOf)
    .join(', ');
}

/** Whether economists quote this result in per cent. */
export function isInPerCent(name: string): boolean {
  return !isShape(name) && !REGRESSION.test(name) && IN_PER_CENT.test(splitMoment(name)[0]);
}
