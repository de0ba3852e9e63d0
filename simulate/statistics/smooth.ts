/** The derivatives of f(a, b). Those left out are zero. */
interface Slopes {
  readonly a: number;
  readonly b?: number;
  readonly aa?: number;
  readonly ab?: number;
  readonly bb?: number;
}

/** A number that carries its first and second derivatives in some variables through arithmetic. */
export class Smooth {
  private constructor(
    readonly value: number,
    readonly gradient: readonly number[],
    readonly hessian: readonly (readonly number[])[],
  ) {}

  static variables(values: readonly number[]): Smooth[] {
    const zeros = values.map(() => 0);
    const flat = values.map(() => zeros);
    return values.map((value, i) => new Smooth(value, zeros.with(i, 1), flat));
  }

  plus(other: Smooth | number): Smooth {
    if (typeof other === 'number') return this.chain(this.value + other, { a: 1 });
    return this.chain(this.value + other.value, { a: 1, b: 1 }, other);
  }

  minus(other: Smooth): Smooth {
    return this.chain(this.value - other.value, { a: 1, b: -1 }, other);
  }

  times(other: Smooth | number): Smooth {
    if (typeof other === 'number') return this.chain(this.value * other, { a: other });
    return this.chain(this.value * other.value, { a: other.value, b: this.value, ab: 1 }, other);
  }

  over(other: Smooth): Smooth {
    const [ratio, a] = [this.value / other.value, 1 / other.value];
    return this.chain(ratio, { a, b: -ratio * a, ab: -a * a, bb: 2 * ratio * a * a }, other);
  }

  squared(): Smooth {
    return this.times(this);
  }

  sqrt(): Smooth {
    const root = Math.sqrt(this.value);
    return this.chain(root, { a: 0.5 / root, aa: -0.25 / (root * this.value) });
  }

  private chain(value: number, { a, b = 0, aa = 0, ab = 0, bb = 0 }: Slopes, other: Smooth = this): Smooth {
    const [u, v] = [this.gradient, other.gradient];
    const curvature = (i: number, j: number): number =>
      aa * u[i] * u[j] + ab * (u[i] * v[j] + v[i] * u[j]) + bb * v[i] * v[j];
    return new Smooth(
      value,
      u.map((_, i) => a * u[i] + b * v[i]),
      this.hessian.map((row, i) => row.map((own, j) => a * own + b * other.hessian[i][j] + curvature(i, j))),
    );
  }
}
