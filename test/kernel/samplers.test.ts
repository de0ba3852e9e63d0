import { describe, expect, test } from 'vitest';
import { gammaAt } from '#dist/src/kernel/gamma.js';
import { BLOCK, Kernel } from '#dist/src/kernel/kernel.js';
import { runKey } from '#dist/src/kernel/key.js';
import { gammaCdf } from '#dist/src/numerics/gamma.js';
import { normalCdf } from '#dist/src/numerics/normal.js';

function seeded(seed = 1, firstPath = 0, size = BLOCK) {
  const kernel = new Kernel();
  kernel.seed(runKey(seed), firstPath, size);
  return kernel;
}

/** Pearson's statistic on equal bins of [from, to] and the two tails, in standard deviations from its mean. */
function misfit(fill, cdf, columns, from, to, bins) {
  const column = fill();
  const counts = new Float64Array(bins + 2);
  const scale = bins / (to - from);
  for (let i = 0; i < columns; i++) {
    fill();
    for (let lane = 0; lane < BLOCK; lane++) {
      counts[Math.min(Math.max(Math.floor((column[lane] - from) * scale) + 1, 0), bins + 1)]++;
    }
  }
  const edge = (i) => (i < 0 ? 0 : i > bins ? 1 : cdf(from + i / scale));
  const scores = [...counts].flatMap((count, i) => {
    const expected = columns * BLOCK * (edge(i) - edge(i - 1));
    if (expected === 0) expect(count).toBe(0);
    return expected === 0 ? [] : [(count - expected) / Math.sqrt(expected)];
  });
  const pearson = scores.reduce((total, score) => total + score ** 2, 0);
  return {
    overall: (pearson - scores.length + 1) / Math.sqrt(2 * scores.length),
    worst: Math.max(...scores.map(Math.abs)),
  };
}

function filler(kernel, draw) {
  const column = kernel.column();
  return () => {
    draw(column);
    return column;
  };
}

const exponentialCdf = (x) => -Math.expm1(-x);

describe('each sampler follows its law, beyond the start of the ziggurat’s tail too', () => {
  test.each([
    ['uniform', (x) => x, 0, 1],
    ['normal', normalCdf, -4.6, 4.6],
    ['exponential', exponentialCdf, 0, 11.5],
  ])('%s columns', (law, cdf, from, to) => {
    const kernel = seeded();
    const { overall, worst } = misfit(
      filler(kernel, (out) => kernel[law](out)),
      cdf,
      200_000,
      from,
      to,
      92,
    );
    expect(Math.abs(overall)).toBeLessThan(4);
    expect(worst).toBeLessThan(4.5);
  });

  test.each([
    ['uniform', (kernel, lane) => kernel.uniformAt(lane), (x) => x, 0, 1],
    ['normal', (kernel, lane) => kernel.normalAt(lane), normalCdf, -3.5, 3.5],
    ['exponential', (kernel, lane) => kernel.exponentialAt(lane), exponentialCdf, 0, 7],
    ['gamma(0.08)', (kernel, lane) => gammaAt(kernel, lane, 0.08), (x) => gammaCdf(0.08, x), 0, 3],
    ['gamma(1.27)', (kernel, lane) => gammaAt(kernel, lane, 1.27), (x) => gammaCdf(1.27, x), 0, 8],
  ])('single %s draws', (_, draw, cdf, from, to) => {
    const kernel = seeded(2);
    const fill = filler(kernel, (out) => {
      for (let lane = 0; lane < BLOCK; lane++) out[lane] = draw(kernel, lane);
    });
    expect(Math.abs(misfit(fill, cdf, 4000, from, to, 50).overall)).toBeLessThan(4);
  });
});

function firstDraws(seed, firstPath, size = BLOCK) {
  const kernel = seeded(seed, firstPath, size);
  const column = kernel.column();
  const draws = Array.from({ length: size }, () => []);
  for (let i = 0; i < 300; i++) {
    kernel[['normal', 'exponential', 'uniform'][i % 3]](column);
    for (const [lane, own] of draws.entries()) own.push(column[lane]);
  }
  return draws;
}

test('a path depends on the seed and its own number alone', () => {
  expect(firstDraws(1, 101, 7)).toEqual(firstDraws(1, 0).slice(101, 108));
  expect(firstDraws('42', 9_999_999_990, 3)).toEqual(firstDraws(42, 9_999_999_989, 4).slice(1));
});

test('seeds 1, 11 and 111 share no stream, nor do paths 2^32 apart', () => {
  const starts = [firstDraws(1, 0), firstDraws(11, 0), firstDraws(111, 0), firstDraws(1, 2 ** 32)].flat();
  expect(new Set(starts.map((draws) => draws[0])).size).toBe(4 * BLOCK);
});

test('the first draws of neighbouring paths, and of neighbouring seeds, are uncorrelated', () => {
  const kernel = new Kernel();
  const [a, b] = [kernel.column(), kernel.column()];
  let acrossPaths = 0;
  let acrossSeeds = 0;
  for (let seed = 0; seed < 1000; seed++) {
    kernel.seed(runKey(seed), 0, BLOCK);
    b.set(a);
    kernel.normal(a);
    for (let lane = 1; lane < BLOCK; lane++) {
      acrossPaths += a[lane] * a[lane - 1];
      acrossSeeds += a[lane] * b[lane];
    }
  }
  expect(Math.abs(acrossPaths) / Math.sqrt(1000 * BLOCK)).toBeLessThan(4);
  expect(Math.abs(acrossSeeds) / Math.sqrt(1000 * BLOCK)).toBeLessThan(4);
});

test('a column of uniforms is the same as single draws from each lane', () => {
  const [whole, single] = [seeded(3), seeded(3)];
  const column = whole.column();
  for (let i = 0; i < 5; i++) {
    whole.uniform(column);
    expect([...column]).toEqual(Array.from(column, (_, lane) => single.uniformAt(lane)));
  }
});

test('antithetic lanes have opposite normals', () => {
  const kernel = new Kernel();
  const column = kernel.column();
  kernel.seed(runKey(1), 0, BLOCK, true);
  for (let i = 0; i < 50; i++) {
    kernel.normal(column);
    expect(column.every((value, lane) => value === -column[lane ^ 1] && value !== 0)).toBe(true);
  }
});
