import { addScaled, type Matrix } from '../../numerics/linear.js';
import { type Branch, certain, type Moments, mix } from '../../numerics/moments.js';
import { lazy } from '../../results.js';
import type { Sample } from '../../sample.js';
import { DRAWING, type Drawing } from '../drawing.js';
import type { SeriesLaw } from '../series.js';
import { type Chain, normalised, type Row, transitionMatrix, withoutDisasters } from './economy.js';
import { pointMass } from './stationary.js';

function givenNormal(law: Float64Array, { logGrowth }: Chain): Float64Array {
  return normalised(law.map((p, i) => (i < logGrowth.length ? p : 0)));
}

/** The law of a path's first state. Every normal state has the same hazard, so conditioning favours none of them. */
export function initialLaw(chain: Chain, drawing: Drawing): Float64Array {
  if (chain.start !== undefined) return pointMass(chain.rows.length, chain.start);
  if (drawing === 'off') return chain.calm;
  return drawing === 'drawn' ? chain.population : givenNormal(chain.population, chain);
}

export function rowsDrawn({ rows }: Chain, drawing: Drawing): readonly Row[] {
  return drawing === 'drawn' ? rows : withoutDisasters(rows);
}

function lawAfter(law: Float64Array, matrix: Matrix): Float64Array {
  const next = new Float64Array(law.length);
  for (const [i, p] of law.entries()) if (p > 0) addScaled(next, p, matrix[i]);
  return next;
}

/** The law of the state at the start of a year, pooled over the first `years` years of a path. */
function pooledLaw(chain: Chain, drawing: Drawing, years: number): Float64Array {
  const matrix = transitionMatrix(rowsDrawn(chain, drawing));
  const pooled = new Float64Array(matrix.length);
  let law = initialLaw(chain, drawing);
  for (let left = years; left > 0; left--) {
    const next = lawAfter(law, matrix);
    const settled = next.every((p, i) => Math.abs(p - law[i]) <= 1e-14 * p);
    addScaled(pooled, settled ? left : 1, law);
    if (settled) break;
    law = next;
  }
  return normalised(pooled);
}

/** A series, by the states at the two ends of its year. */
export interface ChainSeries {
  normal(from: number, to: number): number;
  /** Over the size of a disaster that strikes from this state. */
  disaster(from: number): Moments;
  /** Why a moment is infinite in a sample that holds disasters, if it is. */
  infinite?(order: number): string | undefined;
}

/** The law of a series in the year that starts in state `from`, whose row this is. */
export function lawAhead(row: Row, from: number, { normal, disaster, infinite }: ChainSeries): SeriesLaw {
  return {
    moments(): Moments {
      const branches: Branch[] = row.disaster > 0 ? [[row.disaster, disaster(from)]] : [];
      row.next.forEach((p, to) => {
        if (p > 0) branches.push([(1 - row.disaster) * p, certain(normal(from, to))]);
      });
      return mix(branches);
    },
    infinite: row.disaster > 0 ? infinite : undefined,
  };
}

/** The exact law of each series, pooled over the years that a sample keeps. */
export function sampleLaws(
  chain: Chain,
  sample: Sample,
  years: number,
  series: Readonly<Record<string, ChainSeries>>,
): Record<string, SeriesLaw> {
  const rows = sample === 'population' ? chain.rows : withoutDisasters(chain.rows);
  const keptStarts = (count: number): Float64Array => {
    const law = pooledLaw(chain, DRAWING[sample], count);
    return sample === 'population' ? law : givenNormal(law, chain);
  };
  const starts = lazy(() => keptStarts(years));
  const pairStarts = lazy(() => keptStarts(Math.max(years - 1, 1)));
  const pairMembers = lazy(() =>
    lawAfter(pairStarts(), transitionMatrix(rows)).map((p, i) => (p + pairStarts()[i]) / 2),
  );

  function lawOf(given: ChainSeries): SeriesLaw {
    const { normal, disaster, infinite } = given;
    const fromState = lazy(() => rows.map((row, i) => lawAhead(row, i, given).moments()));
    const pooled = (weights: Float64Array): Moments => mix(fromState().map((moments, i) => [weights[i], moments]));
    /** Over both years of all pairs. Given the state between them, the two are independent. */
    function autocorrelation(): number {
      const [mean, variance] = pooled(pairMembers());
      const ahead = fromState().map(([expected]) => expected - mean);
      let covariance = 0;
      for (const [i, row] of rows.entries()) {
        let calm = 0;
        for (const [j, p] of row.next.entries()) if (p > 0) calm += p * (normal(i, j) - mean) * ahead[j];
        const struck = row.disaster && (disaster(i)[0] - mean) * ahead[rows.length - 1];
        covariance += pairStarts()[i] * ((1 - row.disaster) * calm + row.disaster * struck);
      }
      return covariance / variance;
    }
    return {
      moments: () => pooled(starts()),
      autocorrelation,
      infinite: sample === 'population' ? infinite : undefined,
    };
  }

  return Object.fromEntries(Object.entries(series).map(([name, given]) => [name, lawOf(given)]));
}
