import type { Column, Kernel } from '../../kernel/kernel.js';
import type { Affine } from '../../state.js';

/** out = f(columns) with `constant` for its constant, in as few passes as the zeros of f allow. */
export function setAffine(kernel: Kernel, out: Column, constant: number, f: Affine, columns: readonly Column[]): void {
  const first = nextSlope(f, 0);
  const second = nextSlope(f, first);
  if (first >= f.length) out.fill(constant);
  else if (second >= f.length) kernel.scale(out, constant, f[first], columns[first - 1]);
  else kernel.combine(out, constant, f[first], columns[first - 1], f[second], columns[second - 1]);
  for (let k = nextSlope(f, second); k < f.length; k = nextSlope(f, k)) kernel.addScaled(out, f[k], columns[k - 1]);
}

/** out += weight × f(columns). */
export function addAffine(kernel: Kernel, out: Column, weight: number, f: Affine, columns: readonly Column[]): void {
  const first = nextSlope(f, 0);
  if (first >= f.length) kernel.scale(out, weight * f[0], 1, out);
  else kernel.combine(out, weight * f[0], 1, out, weight * f[first], columns[first - 1]);
  for (let k = nextSlope(f, first); k < f.length; k = nextSlope(f, k)) {
    kernel.addScaled(out, weight * f[k], columns[k - 1]);
  }
}

function nextSlope(f: Affine, after: number): number {
  let k = after + 1;
  while (k < f.length && f[k] === 0) k++;
  return k;
}
