import { closest, distance } from 'fastest-levenshtein';

/** The form in which two spellings of one name are equal: `risk_aversion`, `RiskAversion` and `riskAversion`. */
export function folded(name: string): string {
  return name.toLowerCase().replace(/(?<=[a-z])[-_ \u2010-\u2015\u2212](?=[a-z0-9])|^\s+|\s+$/g, '');
}

/** The known name that `name` spells. */
export function spelledAs(name: string, known: readonly string[]): string | undefined {
  if (known.includes(name)) return name;
  const wanted = folded(name);
  return known.find((candidate) => folded(candidate) === wanted);
}

/** A user's text, cut to a length that a message can carry. */
export function shortened(text: string): string {
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}

export function listed(names: readonly string[], conjunction = 'or'): string {
  if (names.length > 16) return `${names.slice(0, 15).join(', ')} ${conjunction} ${names.length - 15} more`;
  return names.length < 2 ? names.join('') : `${names.slice(0, -1).join(', ')} ${conjunction} ${names.at(-1)}`;
}

/** The cure for a name that is not known: the nearest one if it is close, and otherwise the choices. */
export function suggestion(name: string, known: readonly string[]): string {
  if (known.length === 0) return 'Remove it.';
  const wanted = folded(shortened(name));
  const spellings = known.map(folded);
  const nearest = closest(wanted, spellings);
  const holders = wanted.length > 3 ? spellings.filter((spelling) => spelling.includes(wanted)) : [];
  const isClose = distance(wanted, nearest) <= Math.max(nearest.length > 3 ? 2 : 1, nearest.length / 3);
  const meant = isClose ? nearest : (holders.find((spelling) => spelling.startsWith(wanted)) ?? holders[0]);
  if (meant !== undefined) return `Did you mean ${known[spellings.indexOf(meant)]}?`;
  return known.length > 16 ? `The nearest is ${known[spellings.indexOf(nearest)]}.` : `Use ${listed(known)}.`;
}
