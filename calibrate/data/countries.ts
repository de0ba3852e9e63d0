import { listNames, nameKey, quote } from '../../files/names.js';
import type { Cell } from '../../files/table.js';
import { InputError } from '../../src/errors.js';
import { lazy } from '../../src/results.js';

/** A series as a file names it: in full, and by any codes. */
export interface Named {
  readonly name: string;
  readonly codes: readonly string[];
}

/** The World Bank's codes for regions and income groups, which its files list among the countries. */
const AGGREGATES = new Set(
  `AFE AFW ARB CEB CSS EAP EAR EAS ECA ECS EMU EUU FCS HIC HPC IBD IBT IDA IDB IDX INX LAC LCN LDC LIC LMC LMY LTE
   MEA MIC MNA NAC OED OSS PRE PSS PST SAS SSA SSF SST TEA TEC TLA TMN TSA TSS UMC WLD`.split(/\s+/),
);

const countryKeys = lazy(() => {
  const letters = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
  const codes = letters.flatMap((first) => letters.map((second) => first + second));
  const names = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' });
  return new Set([...codes.flatMap((code) => names.of(code) ?? []), 'US', 'USA', 'UK', 'Korea', 'Turkey'].map(nameKey));
});

/** The share of some headings that are English names of countries. */
export function shareOfCountries(headings: readonly Cell[]): number {
  return headings.filter((heading) => countryKeys().has(nameKey(heading))).length / Math.max(1, headings.length);
}

/** The series asked for, by name or code. With none asked for, all but sums of countries, which would count twice. */
export function selectCountries<Series extends Named>(
  all: readonly Series[],
  asked: readonly string[],
  place: string,
  warnings: string[],
): Series[] {
  if (asked.length === 0) return withoutAggregates(all, warnings);
  const byKey = new Map<string, Series>();
  for (const series of all) for (const code of series.codes) byKey.set(nameKey(code), series);
  for (const series of all) byKey.set(nameKey(series.name), series);

  const chosen = new Set<Series>();
  for (const list of asked) {
    // A name may hold a comma itself, as "Korea, Rep." does, so the longest run of pieces that is a name wins.
    const pieces = list.split(',').filter((piece) => piece.trim() !== '');
    do {
      const joined = (length: number): Series | undefined => byKey.get(nameKey(pieces.slice(0, length).join()));
      const length = [3, 2, 1].find(joined);
      if (length === undefined) throw unknownCountry(pieces[0] ?? '', all, place);
      chosen.add(joined(length) as Series);
      pieces.splice(0, length);
    } while (pieces.length > 0);
  }
  return all.filter((series) => chosen.has(series));
}

function withoutAggregates<Series extends Named>(all: readonly Series[], warnings: string[]): Series[] {
  const isAggregate = ({ name, codes }: Named): boolean =>
    /^(world|total)$/i.test(name) || codes.some((code) => AGGREGATES.has(code));
  const countries = all.filter((series) => !isAggregate(series));
  if (countries.length === 0 || countries.length === all.length) return [...all];
  const left = all.filter(isAggregate).map(({ name }) => name);
  warnings.push(
    `Regions and groups of countries are left out, since their members would count twice: ${listNames(left, 3)}. To use one, name it with --country.`,
  );
  return countries;
}

function unknownCountry(name: string, all: readonly Named[], place: string): InputError {
  const names = all.map((series) => series.name);
  const start = nameKey(name).slice(0, 3);
  const near = names.filter((known) => nameKey(known).includes(start));
  const choice =
    near.length > 0 && names.length > 20 ? `The nearest are ${listNames(near, 12)}` : `It has ${listNames(names, 20)}`;
  return new InputError(`${place}: --country ${quote(name)} is not in the table. ${choice}.`);
}
