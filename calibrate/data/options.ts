import type { DecimalMark } from '../../files/numbers.js';

/** How to read a data file. Each is needed only where the file itself leaves a doubt. */
export interface ReadOptions {
  /** The column, or the indicator, that holds the level of real consumption or output. */
  readonly value?: string;
  readonly sheet?: string;
  /** Names or codes. A text may list several, with commas between. */
  readonly country?: string | readonly string[];
  /** The first and the last year to use. */
  readonly from?: number;
  readonly to?: number;
  readonly yearColumn?: string;
  readonly countryColumn?: string;
  /** Every column beside the year is a country. */
  readonly wide?: boolean;
  readonly decimal?: DecimalMark;
  /** Further signs for no data, such as -999. */
  readonly missing?: readonly (string | number)[];
  /** The columns of net returns over each period, and of the price index that makes them real. */
  readonly equity?: string;
  readonly bill?: string;
  readonly priceIndex?: string;
  /** The columns of returns that hold 5 for 5%. */
  readonly percent?: readonly string[];
}
