import { sum } from './stable.js';

export interface Rule {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

/** The Legendre polynomials of a degree and of one less. */
export function legendre(degree: number, x: number): [number, number] {
  let [lower, value] = [1, x];
  for (let n = 2; n <= degree; n++) [lower, value] = [value, ((2 * n - 1) * x * value - (n - 1) * lower) / n];
  return [value, lower];
}

const legendreRules = new Map<number, Rule>();

/** The n-point Gauss-Legendre rule on [−1, 1], by Newton's method on the Legendre polynomial. */
function gaussLegendre(n: number): Rule {
  const known = legendreRules.get(n);
  if (known) return known;
  const nodes: number[] = [];
  const weights: number[] = [];
  for (let i = 0; i < n; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (n + 0.5));
    let slope = 1;
    for (let iteration = 0; iteration < 6; iteration++) {
      const [value, lower] = legendre(n, x);
      slope = (n * (x * value - lower)) / (x * x - 1);
      x -= value / slope;
    }
    nodes.push(x);
    weights.push(2 / ((1 - x * x) * slope * slope));
  }
  legendreRules.set(n, { nodes, weights });
  return { nodes, weights };
}

/** An n-point Gauss-Legendre rule on each interval between neighbouring edges. */
export function panels(edges: readonly number[], n: number): Rule {
  const unit = gaussLegendre(n);
  const halves = edges.slice(1).map((edge, i) => (edge - edges[i]) / 2);
  return {
    nodes: halves.flatMap((half, i) => unit.nodes.map((node) => edges[i] + half * (1 + node))),
    weights: halves.flatMap((half) => unit.weights.map((weight) => half * weight)),
  };
}

export function integrate({ nodes, weights }: Rule, f: (x: number) => number): number {
  return nodes.reduce((total, node, i) => total + weights[i] * f(node), 0);
}

function normalised(nodes: readonly number[], weights: readonly number[]): Rule {
  const total = sum(weights);
  return { nodes, weights: weights.map((weight) => weight / total) };
}

function evenlySpaced(from: number, to: number, spacing: number): number[] {
  return Array.from({ length: Math.ceil((to - from) / spacing) + 1 }, (_, i) => from + i * spacing);
}

/** Averages over the standard normal, by the trapezoid rule, whose error on a smooth integrand is exponentially small. */
export function normalRule(): Rule {
  const nodes = evenlySpaced(-12, 12, 0.25);
  return normalised(
    nodes,
    nodes.map((x) => Math.exp((-x * x) / 2)),
  );
}

/**
 * Averages over the Gamma law of unit scale, with nodes in rising order: the trapezoid rule in t, where
 * log(x/shape) = t − e^{−t} for a small shape, which tames the pole at zero (Takahasi and Mori 1974).
 * It reaches out to where the density is below e^−60 of its peak.
 */
export function gammaRule(shape: number): Rule {
  const small = shape < 30;
  const grid = small
    ? evenlySpaced(-Math.log(60 / Math.min(shape, 4)), Math.log(3 + 70 / shape) + 0.2, 0.25 / Math.sqrt(shape + 8))
    : evenlySpaced(-16 / Math.sqrt(shape), 11 / Math.sqrt(shape), 0.25 / Math.sqrt(shape));
  const logs = grid.map((t) => (small ? t - Math.exp(-t) : t));
  return normalised(
    logs.map((log) => shape * Math.exp(log)),
    logs.map((log, i) => Math.exp(shape * (log - Math.expm1(log))) * (small ? 1 + Math.exp(-grid[i]) : 1)),
  );
}
