import { NoSolution } from '../../src/errors.js';
import { stateNames } from '../../src/paths/paths.js';
import { closedFormPrices, type Prices } from '../../src/paths/returns.js';
import type { Model } from '../../src/scenario/scenario.js';
import { affineFunction, constantAffine, type StateFunction } from '../../src/state.js';
import { type Axis, Stencil } from './grid.js';

/** A function's values on the grid, or why it has none. */
export type Fit =
  | {
      readonly values: readonly number[];
      /** Root mean square errors over the stationary law: from sampling, and from the grid. */
      readonly samplingError: number;
      readonly gridError: number;
    }
  | { readonly reason: string };

/** Prices found by simulation, as plain JSON. */
export interface FittedPrices {
  readonly axes: readonly Axis[];
  readonly billRate?: Fit;
  /** The log of P/D, or of a reduced-form payoff's price. */
  readonly logValuation?: Fit;
}

/** The errors of a fit, as root mean squares over the stationary law. Each joins sampling and the grid. */
export interface FitReport {
  /** The states of which prices were fitted as functions. */
  states: string[];
  /** Of the bill rate, a year. */
  billRateError?: number;
  /** Of the price of equity, as a share of it. */
  priceError?: number;
}

function interpolant(model: Model, axes: readonly Axis[], fit: Fit, outer: (value: number) => number): StateFunction {
  if ('reason' in fit) {
    return () => {
      throw new NoSolution(fit.reason);
    };
  }
  if (axes.length === 0) return affineFunction(constantAffine(outer(fit.values[0]), stateNames(model).length));
  const stencil = new Stencil(axes);
  const values = Float64Array.from(fit.values);
  return (state) => outer(stencil.interpolate(values, state));
}

/** The model's closed forms, and fitted functions where it has none. */
export function pricesOf(model: Model, fitted?: FittedPrices): Prices {
  const prices = closedFormPrices(model);
  if (!fitted) return prices;
  const { axes, billRate, logValuation } = fitted;
  const valuation = logValuation && interpolant(model, axes, logValuation, Math.exp);
  return {
    ...prices,
    ...(billRate && { billRate: interpolant(model, axes, billRate, (rate) => rate) }),
    ...(valuation && (model.equity.paysDividends ? { priceDividend: valuation } : { payoffPrice: valuation })),
  };
}

export function fitReport(model: Model, { axes, billRate, logValuation }: FittedPrices): FitReport {
  const names = stateNames(model);
  const error = (name: string, fit?: Fit): object =>
    fit && 'values' in fit ? { [name]: Math.hypot(fit.samplingError, fit.gridError) } : {};
  return {
    states: axes.map(({ state }) => names[state]),
    ...error('billRateError', billRate),
    ...error('priceError', logValuation),
  };
}

/** What a user must know of results that rest on a fit. */
export function fitWarnings(model: Model, fitted?: FittedPrices): string[] {
  if (!fitted) return [];
  const { billRateError, priceError } = fitReport(model, fitted);
  const parts = [
    ...(billRateError === undefined ? [] : [`the bill rate to ±${(100 * billRateError).toPrecision(2)} points`]),
    ...(priceError === undefined ? [] : [`the price of equity to ±${(100 * priceError).toPrecision(2)}%`]),
  ];
  if (parts.length === 0) return [];
  return [`Returns rest on prices fitted by simulation: ${parts.join(', and ')}. Standard errors leave this out.`];
}
