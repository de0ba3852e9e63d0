import { graft, type Subtree } from '../jobs/tree.js';
import { addHistogram, type Ranked, rankHistogram, rankValues } from './histogram.js';

/** The totals and cross-products of a run of blocks. */
export type Branch = Subtree<Float64Array>;

/** All that is kept of a stretch of blocks. */
export interface Summary {
  /**
   * Sums are added only along one binary tree over the blocks' numbers, and the rest merges exactly. So no result
   * depends on how the blocks were shared among chunks.
   */
  readonly branches: Branch[];
  /** By statistic, in a large run. */
  readonly histograms: Record<string, Float64Array>;
  /** By statistic, in a small run: each block's values. */
  readonly values: Record<string, Float64Array[]>;
  /** By statistic, the number of paths at or below its observed value. */
  readonly atOrBelow: Record<string, number>;
}

function addInto(into: Float64Array, other: Float64Array): Float64Array {
  for (let i = 0; i < into.length; i++) into[i] += other[i];
  return into;
}

export function addBranch(branches: Branch[], branch: Branch): void {
  graft(branches, branch, addInto);
}

/** `right` holds the blocks that follow those of `left`. Both are used up. */
export function mergeSummaries(left: Summary, right: Summary): Summary {
  for (const branch of right.branches) addBranch(left.branches, branch);
  for (const [name, histogram] of Object.entries(right.histograms)) addHistogram(left.histograms[name], histogram);
  for (const [name, blocks] of Object.entries(right.values)) left.values[name].push(...blocks);
  for (const [name, count] of Object.entries(right.atOrBelow)) left.atOrBelow[name] += count;
  return left;
}

export function totalSums({ branches }: Summary): Float64Array {
  return branches.reduceRight<Float64Array>(
    (total, { summary }) => addInto(total, summary),
    new Float64Array(branches[0].summary.length),
  );
}

/** Each path's value of a statistic, in a small run. */
export function pathValues({ values }: Summary, name: string): Float64Array {
  const all = new Float64Array(values[name].reduce((length, block) => length + block.length, 0));
  let filled = 0;
  for (const block of values[name]) {
    all.set(block, filled);
    filled += block.length;
  }
  return all;
}

/** A statistic across the paths that define it. */
export function acrossPaths(summary: Summary, name: string): Ranked {
  return name in summary.histograms ? rankHistogram(summary.histograms[name]) : rankValues(pathValues(summary, name));
}
