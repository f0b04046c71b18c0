import { closest, distance } from 'fastest-levenshtein';
import { formatList } from '../format';
import { InputError } from './input-error';

/** The complaint about a name that is not among the known ones, with the likeliest mend. */
export function unknownName(kind: string, name: string, known: readonly string[]): InputError {
  const shown = name.slice(0, 60);
  const nearest =
    known.find((other) => other.toLowerCase() === shown.toLowerCase()) ?? closest(shown, known);
  const near =
    nearest &&
    distance(shown.toLowerCase(), nearest.toLowerCase()) <= Math.min(2, shown.length / 2);
  const choice = known.length > 0 ? ` Choose from ${formatList(known, 30)}.` : '';
  return new InputError(
    `There is no ${kind} "${shown}".${near ? ` Did you mean "${nearest}"?` : choice}`,
  );
}
