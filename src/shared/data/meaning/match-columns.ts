import { formatList } from '#shared/base/format';
import { InputError } from '#shared/base/problems/input-error';

function matches(names: readonly string[], pattern: string): number[] {
  const exact = names.indexOf(pattern);
  if (exact >= 0) return [exact];
  // `c2` is the second column, whatever name its surroundings give it.
  const position = Number(/^c?(\d+)$/.exec(pattern)?.[1]) - 1;
  if (names[position] !== undefined) return [position];
  const parts = pattern
    .split('*')
    .map((part) =>
      part.replace(/[^\p{L}\d]/gu, (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`),
    );
  for (const flags of ['su', 'sui']) {
    const wildcard = new RegExp(`^${parts.join('.*')}$`, flags);
    const found = names.flatMap((name, column) => (wildcard.test(name) ? [column] : []));
    if (found.length > 0) return found;
  }
  return [];
}

/** A column is given by name, by 1-based position, or by a name with `*` in it. */
export function matchColumns(names: readonly string[], pattern: string): number[] {
  const found = matches(names, pattern);
  if (found.length > 0) return found;
  const known = formatList(
    names.map((name) => `"${name}"`),
    20,
  );
  throw new InputError('noColumn', `There is no column "${pattern}". The columns are ${known}.`);
}

/** As `matchColumns`, or several with commas between them. */
export function matchListed(names: readonly string[], list: string): number[] {
  const patterns = matches(names, list).length > 0 ? [list] : list.split(',');
  return patterns.flatMap((pattern) => matchColumns(names, pattern));
}
