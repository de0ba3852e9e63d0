import { quantileOf, type Ranked } from './histogram.js';

/** A statistic's distribution across paths, for a figure. */
export interface Distribution {
  /** The number of paths that define the statistic. */
  readonly paths: number;
  /** One more than the bars. A statistic that is the same on nearly all paths has one bar, of no width. */
  readonly edges: readonly number[];
  /** The share of paths in each bar. The tails beyond the edges are left out. */
  readonly shares: readonly number[];
}

const BARS = 50;
const TAIL = 0.002;

/** The number of values that pass a test which all lower values pass too. */
function countWhile({ count, at }: Ranked, passes: (value: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (passes(at(middle))) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** There must be a value. */
export function distributionOf(ranked: Ranked): Distribution {
  const [from, to] = [quantileOf(ranked, TAIL), quantileOf(ranked, 1 - TAIL)];
  const bars = from === to ? 1 : Math.min(BARS, Math.ceil(Math.sqrt(ranked.count)));
  const edges = Array.from({ length: bars + 1 }, (_, i) => (i === bars ? to : from + ((to - from) * i) / bars));
  const below = edges.map((edge, i) => countWhile(ranked, (value) => (i === bars ? value <= edge : value < edge)));
  return { paths: ranked.count, edges, shares: below.slice(1).map((count, i) => (count - below[i]) / ranked.count) };
}
