/** What a figure is allowed in place of agreeing to the last printed digit. Whether it earns that is computed. */
export type Allowance =
  /** A gap of up to `within`, in the figure's units. */
  | { readonly kind: 'rounding'; readonly within: number; readonly reason: string }
  /** The paper is wrong. `right` was derived apart from this program, and we must give it to its last digit. */
  | { readonly kind: 'erratum'; readonly right: string; readonly reason: string }
  /** Ours rests on a stand-in for the paper's data. `expected` is an independent solution with the same stand-in. */
  | { readonly kind: 'needs-data'; readonly expected?: string; readonly reason: string }
  /** The paper states in words something that holds if ours has this sign. */
  | { readonly kind: 'sign'; readonly sign: 1 | -1 };

/** One thing that a paper prints, beside our value of it. */
export interface Figure {
  readonly place: string;
  /** The row or column of a table. */
  readonly case?: string;
  readonly quantity: string;
  /** As printed, so that its digits tell its precision. */
  readonly printed: string;
  /** In the printed units. NaN where the model gave none, and absent where we do not try. */
  readonly ours?: number;
  /** Of a simulated `ours`. */
  readonly se?: number;
  readonly allowance?: Allowance;
}

export type Verdict = 'matches' | 'rounding' | 'erratum' | 'needs-data' | 'failed';

export interface Judgement {
  readonly verdict: Verdict;
  readonly reason?: string;
}

export function figure(place: string, quantity: string, printed: string, ours?: number, allowance?: Allowance): Figure {
  return { place, quantity, printed, ours, allowance };
}

export function rounding(within: number, reason: string): Allowance {
  return { kind: 'rounding', within, reason };
}

export function erratum(right: string, reason: string): Allowance {
  return { kind: 'erratum', right, reason };
}

export function needsData(reason: string, expected?: string): Allowance {
  return { kind: 'needs-data', reason, expected };
}

/** How many digits follow the point. */
export function decimalsOf(printed: string): number {
  return /\.(\d+)$/.exec(printed)?.[1].length ?? 0;
}

function roundsTo(ours: number, printed: string): boolean {
  return Math.abs(ours - Number(printed)) <= 0.5 * 10 ** -decimalsOf(printed) * (1 + 1e-9);
}

function fails(reason: string): Judgement {
  return { verdict: 'failed', reason };
}

export function judge({ printed, ours, allowance }: Figure): Judgement {
  if (ours === undefined && allowance?.kind === 'needs-data')
    return { verdict: 'needs-data', reason: allowance.reason };
  if (ours === undefined || !Number.isFinite(ours)) return fails('The model gave no value.');
  switch (allowance?.kind) {
    case undefined:
      return roundsTo(ours, printed) ? { verdict: 'matches' } : fails('Ours does not round to the printed value.');
    case 'rounding':
      if (roundsTo(ours, printed)) return { verdict: 'matches' };
      return Math.abs(ours - Number(printed)) <= allowance.within
        ? { verdict: 'rounding', reason: allowance.reason }
        : fails(`Ours is more than ${allowance.within} from the printed value.`);
    case 'erratum':
      if (roundsTo(ours, printed)) return fails(`Ours repeats an error of the paper. It should be ${allowance.right}.`);
      return roundsTo(ours, allowance.right)
        ? { verdict: 'erratum', reason: allowance.reason }
        : fails(`Ours is neither the printed value nor its correction, ${allowance.right}.`);
    case 'needs-data':
      return allowance.expected === undefined || roundsTo(ours, allowance.expected)
        ? { verdict: 'needs-data', reason: allowance.reason }
        : fails(`With the stand-in for the paper's data, ours should be ${allowance.expected}.`);
    case 'sign':
      return Math.sign(ours) === allowance.sign
        ? { verdict: 'matches' }
        : fails(`The statement needs ours to be ${allowance.sign > 0 ? 'positive' : 'negative'}.`);
  }
}
