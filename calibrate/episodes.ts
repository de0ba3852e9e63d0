import type { Annual } from './data/annual.js';

export const RULES = ['consecutive', 'drawdown'] as const;
export type Rule = (typeof RULES)[number];

/** A disaster, from the year of its peak to that of its trough. */
export interface Episode {
  country: string;
  peak: number;
  trough: number;
  /** The fractional fall. */
  size: number;
}

/** The change in the log level from the year before. */
export interface Growth {
  readonly year: number;
  readonly growth: number;
}

/** A fall from 100 to 90 is 10%, though 1 − 90/100 rounds to just under it. */
const ROUNDING = 1e-12;

/**
 * The falls of at least `threshold`, peak to trough (Barro and Ursúa 2008). A missing year ends a fall.
 * The search goes on from each trough, so a relapse during a recovery is a fall of its own.
 */
export function findEpisodes(country: string, levels: Annual, rule: Rule, threshold: number): Episode[] {
  const { years, values } = levels;
  const troughs = TROUGHS[rule](levels);
  const episodes: Episode[] = [];
  for (let peak = 0; peak < years.length; peak = Math.max(peak + 1, troughs[peak])) {
    const trough = troughs[peak];
    const size = 1 - values[trough] / values[peak];
    if (trough > peak && size >= threshold - ROUNDING) {
      episodes.push({ country, peak: years[peak], trough: years[trough], size });
    }
  }
  return episodes;
}

/** For each year, the place of the trough of a fall that starts there: its own, if none does. */
const TROUGHS: Record<Rule, (levels: Annual) => number[]> = { consecutive: endsOfRuns, drawdown: lowestBeforeRegained };

function endsOfRuns({ years, values }: Annual): number[] {
  const troughs = years.map((_, at) => at);
  for (let at = years.length - 2; at >= 0; at--) {
    if (years[at + 1] === years[at] + 1 && values[at + 1] < values[at]) troughs[at] = troughs[at + 1];
  }
  return troughs;
}

/** Backwards, jumping over each later drawdown as a whole, so that the time is linear. */
function lowestBeforeRegained({ years, values }: Annual): number[] {
  const troughs = years.map((_, at) => at);
  const regained = [...troughs];
  for (let peak = years.length - 1; peak >= 0; peak--) {
    let next = peak + 1;
    while (years[next] === years[next - 1] + 1 && values[next] < values[peak]) {
      if (values[troughs[next]] < values[troughs[peak]]) troughs[peak] = troughs[next];
      next = regained[next];
    }
    regained[peak] = next;
  }
  return troughs;
}

/** Log growth in each year that follows an observed one. */
export function logGrowth({ years, values }: Annual): Growth[] {
  return years.flatMap((year, at) =>
    year === years[at - 1] + 1 ? { year, growth: Math.log(values[at] / values[at - 1]) } : [],
  );
}

/** The years of growth that lie in no episode. The episodes are those of the same series, in order. */
export function normalGrowth(levels: Annual, episodes: readonly Episode[]): Growth[] {
  let next = 0;
  return logGrowth(levels).filter(({ year }) => {
    while (next < episodes.length && episodes[next].trough < year) next++;
    return next === episodes.length || year <= episodes[next].peak;
  });
}
