import { distance } from 'fastest-levenshtein';
import { formatList } from '../format';
import { InputError } from './input-error';

/** Up to this many names are all listed, and of more only the nearest. */
const FEW = 6;
const NEAREST = 3;

function suggestion(name: string, known: readonly string[]): string {
  const typed = name.toLowerCase();
  const ranked = [...new Set(known)]
    .map((other) => {
      const edits = distance(typed, other.toLowerCase());
      const [shorter, longer] = [typed, other.toLowerCase()].sort((a, b) => a.length - b.length);
      // "std" is nearer to "initialStd" than to any other short word.
      const part = shorter.length >= 3 && longer.includes(shorter);
      return { other, edits, apart: (edits / longer.length) * (part ? 0.5 : 1) };
    })
    .sort((a, b) => a.apart - b.apart);
  const typo = ranked.find(({ edits }) => edits <= Math.min(2, typed.length / 2));
  if (typo) return ` Did you mean "${typo.other}"?`;
  if (ranked.length <= FEW) return ranked.length > 0 ? ` Choose from ${formatList(known)}.` : '';
  return ` The nearest are ${formatList(ranked.slice(0, NEAREST).map(({ other }) => other))}.`;
}

/** The complaint about a name that is not among the known ones, with the likeliest mend. */
export function unknownName(what: string, name: string, known: readonly string[]): InputError {
  const shown = name.slice(0, 60);
  return new InputError(
    'unknownName',
    `There is no ${what} "${shown}".${suggestion(shown, known)}`,
  );
}
