import { panels } from '../../numerics/quadrature.js';
import { sum } from '../../numerics/stable.js';
import { type Falls, fallSlope, type Motion, tailExponent } from './motion.js';

/** A measure on depths, as points with positive masses. */
export interface DepthRule {
  readonly depths: readonly number[];
  readonly masses: readonly number[];
}

/** In units of the mean depth. They crowd towards the peak, where short yields change fast. */
const PANEL_EDGES = [0, 0.001, 0.004, 0.016, 0.06, 0.25, 1, 2, 4, 8, 14, 24, 40];
/** The stationary law is followed out to where its tail has a chance of exp(−TAIL). */
const TAIL = 40;
/** Each bin is this share wider than the last. The rule's error goes as its fourth power: about 1e-8. */
const WIDENING = 0.06;
const AT_PEAK: DepthRule = { depths: [0], masses: [1] };

function exponentialRule(mean: number): DepthRule {
  if (mean === 0) return AT_PEAK;
  const { nodes, weights } = panels(PANEL_EDGES, 10);
  const masses = Array.from(nodes, (node, i) => weights[i] * Math.exp(-node));
  const total = sum(masses);
  return { depths: Array.from(nodes, (node) => mean * node), masses: masses.map((mass) => mass / total) };
}

/** Gathers masses in bins that widen with depth, and leaves in each the two points that keep its first three moments. */
class Bins {
  private readonly edges: Float64Array;
  private readonly sums: Float64Array;

  constructor(scale: number, deepest: number) {
    const count = Math.ceil(Math.log1p(deepest / scale) / WIDENING);
    this.edges = Float64Array.from({ length: count + 1 }, (_, bin) => scale * Math.expm1(bin * WIDENING));
    this.sums = new Float64Array(4 * count);
  }

  private addTo(bin: number, depth: number, mass: number): void {
    const offset = depth - this.edges[bin];
    this.sums[4 * bin] += mass;
    this.sums[4 * bin + 1] += mass * offset;
    this.sums[4 * bin + 2] += mass * offset * offset;
    this.sums[4 * bin + 3] += mass * offset * offset * offset;
  }

  /** Adds the law of the sum of two independent depths. The second's points must be in order. */
  addSum(first: DepthRule, { depths, masses }: DepthRule): this {
    const { edges } = this;
    for (let i = 0; i < first.depths.length; i++) {
      let bin = 0;
      for (let j = 0; j < depths.length; j++) {
        const depth = first.depths[i] + depths[j];
        while (depth >= edges[bin + 1]) bin++;
        if (bin + 1 < edges.length) this.addTo(bin, depth, first.masses[i] * masses[j]);
      }
    }
    return this;
  }

  /** Adds a constant density between 0 and a depth. */
  addUniform(depth: number, density: number): void {
    for (let bin = 0; bin + 1 < this.edges.length && this.edges[bin] < depth; bin++) {
      const half = (Math.min(depth, this.edges[bin + 1]) - this.edges[bin]) / 2;
      for (const side of [-1, 1]) this.addTo(bin, this.edges[bin] + half * (1 + side / Math.sqrt(3)), density * half);
    }
  }

  /** The rule for what was added. The bins are left empty. */
  take(): DepthRule {
    const [depths, masses]: number[][] = [[], []];
    for (let bin = 0; bin + 1 < this.edges.length; bin++) {
      const [mass, first, second, third] = this.sums.subarray(4 * bin, 4 * bin + 4);
      if (mass < 1e-100) continue;
      const mean = first / mass;
      const variance = second / mass - mean * mean;
      const centre = this.edges[bin] + mean;
      if (variance <= 1e-10 * (this.edges[bin + 1] - this.edges[bin]) ** 2) {
        depths.push(centre);
        masses.push(mass);
        continue;
      }
      const lean = (third / mass - mean * (3 * variance + mean * mean)) / (2 * variance);
      const reach = Math.sqrt(lean * lean + variance);
      depths.push(Math.max(0, centre + lean - reach), centre + lean + reach);
      masses.push((mass * (1 + lean / reach)) / 2, (mass * (1 - lean / reach)) / 2);
    }
    this.sums.fill(0);
    return { depths, masses };
  }
}

/**
 * The stationary law of the depth, for a motion that has one. By Pollaczek-Khinchine it is (1 − ρ) E ∗ Σ Kⁿ, where E is
 * an exponential, and K, of mass ρ, is E convolved with the density intensity × P(−Z > h)/drift.
 */
export function stationaryRule(motion: Motion): DepthRule {
  const { drift, variance } = motion;
  const dip = exponentialRule(variance / (2 * drift));
  const another = -fallSlope(motion, 0, 0) / drift;
  if (another === 0) return dip;

  const { intensity, sizes } = motion.falls as Falls;
  const bins = new Bins(Math.max(variance / drift, drift) / 10, TAIL / tailExponent(motion));
  for (const { logJump, probability } of sizes.outcomes) bins.addUniform(-logJump, (intensity * probability) / drift);
  // K + K² + …, with twice the terms each round.
  let power = bins.addSum(dip, bins.take()).take();
  let series = power;
  while (sum(power.masses) > Math.exp(-TAIL)) {
    series = bins.addSum(AT_PEAK, series).addSum(power, series).take();
    power = bins.addSum(power, power).take();
  }
  const fallen = bins.addSum(dip, series).take();
  const masses = [...dip.masses, ...fallen.masses];
  const total = sum(masses);
  return { depths: [...dip.depths, ...fallen.depths], masses: masses.map((mass) => mass / total) };
}
