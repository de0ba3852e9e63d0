/** The values of an economy's states, in the order of `economy.states`. */
export type State = readonly number[];

/** An affine function of n states, as n + 1 coefficients with the constant first. */
export type Affine = readonly number[];

/** A function of the states. One that is affine says so, which spares the simulator a table. */
export type StateFunction = ((state: State) => number) & { readonly affine?: Affine };

export function affineAt(coefficients: Affine, state: State): number {
  let value = coefficients[0];
  for (let i = 1; i < coefficients.length; i++) value += coefficients[i] * state[i - 1];
  return value;
}

export function affineFunction(coefficients: Affine): StateFunction {
  return Object.assign((state: State) => affineAt(coefficients, state), { affine: coefficients });
}

export function constantAffine(value: number, states: number): Affine {
  return [value, ...new Array<number>(states).fill(0)];
}

/** Σ weight × function. */
export function combineAffine(...terms: readonly (readonly [weight: number, f: Affine])[]): Affine {
  return terms[0][1].map((_, i) => terms.reduce((sum, [weight, f]) => sum + weight * f[i], 0));
}

export function isConstant(coefficients: Affine): boolean {
  return coefficients.every((coefficient, i) => i === 0 || coefficient === 0);
}
