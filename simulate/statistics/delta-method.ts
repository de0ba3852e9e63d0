import { type Group, placeOf } from './layout.js';

/** A smooth function of a group's totals, with its gradient in them. */
export class Smooth {
  constructor(
    readonly value: number,
    readonly gradient: readonly number[],
  ) {}

  plus(other: Smooth | number): Smooth {
    if (typeof other === 'number') return new Smooth(this.value + other, this.gradient);
    return this.chain(this.value + other.value, 1, other, 1);
  }

  minus(other: Smooth): Smooth {
    return this.chain(this.value - other.value, 1, other, -1);
  }

  times(other: Smooth | number): Smooth {
    if (typeof other === 'number') return this.chain(this.value * other, other, this, 0);
    return this.chain(this.value * other.value, other.value, other, this.value);
  }

  over(other: Smooth): Smooth {
    const ratio = this.value / other.value;
    return this.chain(ratio, 1 / other.value, other, -ratio / other.value);
  }

  squared(): Smooth {
    return this.times(this);
  }

  sqrt(): Smooth {
    const root = Math.sqrt(this.value);
    return this.chain(root, 0.5 / root, this, 0);
  }

  private chain(value: number, ownSlope: number, other: Smooth, otherSlope: number): Smooth {
    return new Smooth(
      value,
      this.gradient.map((own, i) => ownSlope * own + otherSlope * other.gradient[i]),
    );
  }
}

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
    const indices = Array.from({ length: this.group.width }, (_, i) => i);
    const [count, ...totals] = indices.map(
      (i) =>
        new Smooth(
          this.total(i),
          indices.map((j) => Number(i === j)),
        ),
    );
    return totals.map((total) => total.over(count));
  }

  /**
   * A function of averages is unchanged when all totals are scaled, so gradient · sums has mean zero over the units, and
   * its sum of squares estimates the variance. Units may differ in their counts.
   */
  standardError({ gradient }: Smooth): number | undefined {
    if (this.units < 2) return undefined;
    let variance = 0;
    for (const [i, a] of gradient.entries()) {
      for (const [j, b] of gradient.entries()) if (a !== 0 && b !== 0) variance += a * b * this.product(i, j);
    }
    return Math.sqrt((Math.max(variance, 0) * this.units) / (this.units - 1));
  }

  /** Among how many units a sum of positive terms is in effect shared: Kish's (Σ s)² / Σ s². */
  support(i: number): number {
    return (this.total(i) * this.total(i)) / this.product(i, i);
  }
}
