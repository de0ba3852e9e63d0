import type { Column, Kernel } from '../kernel/kernel.js';
import { expm1Over } from '../numerics/stable.js';

/** dx = (pull − reversion x) dt + √(variance x) dB. The reversion may be zero or negative. */
export interface SquareRoot {
  readonly pull: number;
  readonly reversion: number;
  readonly variance: number;
}

/** The exact mean and variance of the next state, each affine in the present one. */
export interface Transition {
  readonly meanAtZero: number;
  readonly meanSlope: number;
  readonly varianceAtZero: number;
  readonly varianceSlope: number;
}

export function transition({ pull, reversion, variance }: SquareRoot, dt: number): Transition {
  const memory = Math.exp(-reversion * dt);
  const span = expm1Over(-reversion, dt);
  return {
    meanAtZero: pull * span,
    meanSlope: memory,
    varianceAtZero: (variance * pull * span * span) / 2,
    varianceSlope: variance * memory * span,
  };
}

/** Sets the transition that the kernel's square-root steps take. */
export function useTransition(kernel: Kernel, moments: Transition): void {
  kernel.routines.setTransition(moments.meanAtZero, moments.meanSlope, moments.varianceAtZero, moments.varianceSlope);
}

/** Andersen's (2008) QE step from a column of normal draws. It is never negative. `next` must not be `now`. */
export function squareRootStep(kernel: Kernel, next: Column, now: Column, normal: Column, moments: Transition): void {
  useTransition(kernel, moments);
  kernel.routines.squareRootStep(next.byteOffset, now.byteOffset, normal.byteOffset);
}
