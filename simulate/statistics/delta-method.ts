import { type Group, placeOf } from './layout.js';
import { Smooth } from './smooth.js';

/** A group's sums over a whole run. The first is a count. */
export class Pooled {
  constructor(
    private readonly sums: Float64Array,
    private readonly group: Group,
    /** The number of paths or batches. */
    private readonly units: number,
  ) {}

  total(i: number): number {
    return this.sums[this.group.offset + placeOf(i)];
  }

  /** Over the units, the total of sum i times sum j. */
  private product(i: number, j: number): number {
    return this.sums[this.group.offset + placeOf(Math.max(i, j)) + 1 + Math.min(i, j)];
  }

  /** Each total but the first, over the first. */
  averages(): Smooth[] {
    const [count, ...totals] = Smooth.variables(Array.from({ length: this.group.width }, (_, i) => this.total(i)));
    return totals.map((total) => total.over(count));
  }

  /** Of two totals, from the spread of the units. Units may differ in their counts. */
  private covariance(i: number, j: number): number {
    const { units } = this;
    return (this.product(i, j) - this.total(i) * (this.total(j) / units)) * (units / (units - 1));
  }

  /**
   * The delta method to second order: with gradient g, Hessian H and covariance C, the variance is g'Cg + tr(HCHC) / 2.
   * The second term matters only where g'Cg vanishes, as for the s.d. of two equally likely values or an R² of zero.
   */
  standardError({ gradient, hessian }: Smooth): number | undefined {
    if (this.units < 2) return undefined;
    // A sum that the statistic does not read may have overflowed.
    const read = [...gradient.keys()].filter((i) => gradient[i] !== 0 || hessian[i].some((entry) => entry !== 0));
    const over = (term: (i: number) => number): number => read.reduce((sum, i) => sum + term(i), 0);
    const covariance = gradient.map((_, i) => gradient.map((_, j) => this.covariance(i, j)));
    const curved = hessian.map((row) => row.map((_, j) => over((k) => row[k] * covariance[k][j])));
    const first = over((i) => over((j) => gradient[i] * gradient[j] * covariance[i][j]));
    const second = over((i) => over((j) => curved[i][j] * curved[j][i]));
    return Math.sqrt(Math.max(first, 0) + Math.max(second, 0) / 2);
  }

  /** Among how many units a sum of positive terms is in effect shared: Kish's (Σ s)² / Σ s². */
  support(i: number): number {
    return (this.total(i) * this.total(i)) / this.product(i, i);
  }
}
