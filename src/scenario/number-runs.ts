const NUMBER = String.raw`-?\d{1,20}(?:\.\d{0,30})?(?:[eE][-+]?\d{1,3})?`;
const IN_BRACKETS = new RegExp(String.raw`(?<=[[ ])${NUMBER}(, ?)(?:${NUMBER}\1){15,998}${NUMBER}(?=[,\]])`, 'g');
const ON_LINES = new RegExp(String.raw`^( {0,80}- )${NUMBER}(?:\n\1${NUMBER}){16,999}$`, 'gm');
/** A character of Unicode's private area, which is in no scenario. */
const MARK = '\ue000';

/** The runs of numbers that were taken out of a text, by the word that stands for each. */
export type NumberRuns = ReadonlyMap<string, string>;

/**
 * Replaces each long run of a list's plain numbers by one word, and keeps every other line where it is.
 * The YAML parser takes about a kilobyte for each value, and a chain may have a million.
 */
export function withoutNumberRuns(text: string): { text: string; runs: NumberRuns } {
  const runs = new Map<string, string>();
  const word = (run: string): string => {
    const name = `${MARK}${runs.size}${MARK}`;
    runs.set(name, run);
    return name;
  };
  const shorter = text
    .replace(IN_BRACKETS, word)
    .replace(ON_LINES, (run, dash: string) => dash + word(run.slice(dash.length)) + run.replace(/[^\n]+/g, ''));
  return { text: shorter, runs };
}

/** The numbers that a list's entry stands for, if it is such a word. */
export function numbersOf(entry: unknown, runs: NumberRuns): number[] | undefined {
  return typeof entry === 'string'
    ? runs
        .get(entry)
        ?.split(/,|\n *- /)
        .map(Number)
    : undefined;
}

/** A text as it was written, in case a run stood inside a title or a note. */
export function withNumberRuns(text: string, runs: NumberRuns): string {
  return text.replace(new RegExp(`${MARK}\\d+${MARK}`, 'g'), (name) => runs.get(name) ?? name);
}
