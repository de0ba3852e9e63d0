/** The merged summary of `size` chunks from `first`. The size is a power of two, and divides `first`. */
export interface Subtree<Summary> {
  readonly first: number;
  readonly size: number;
  readonly summary: Summary;
}

/**
 * Puts a subtree after the others, where the last one ended. Two merge only if they are siblings, as in a binary
 * counter, so O(log n) of them are held at a time.
 */
export function graft<Summary>(
  subtrees: Subtree<Summary>[],
  subtree: Subtree<Summary>,
  merge: (left: Summary, right: Summary) => Summary,
): void {
  const left = subtrees.at(-1);
  if (left?.size === subtree.size && left.first % (2 * left.size) === 0) {
    subtrees.pop();
    graft(subtrees, { first: left.first, size: 2 * left.size, summary: merge(left.summary, subtree.summary) }, merge);
  } else {
    subtrees.push(subtree);
  }
}

/** Merges summaries in one binary tree, however the chunks were shared out, since rounding depends on the order. */
export class MergeTree<Summary> {
  readonly subtrees: Subtree<Summary>[] = [];

  constructor(private readonly job: { merge(left: Summary, right: Summary): Summary }) {}

  /** Takes the subtree that starts where the last one ended. */
  add(subtree: Subtree<Summary>): void {
    graft(this.subtrees, subtree, (left, right) => this.job.merge(left, right));
  }

  /** The summary of all the chunks. It uses the subtrees up. */
  root(): Summary {
    return this.subtrees
      .splice(0)
      .map(({ summary }) => summary)
      .reduceRight((right, left) => this.job.merge(left, right));
  }
}
