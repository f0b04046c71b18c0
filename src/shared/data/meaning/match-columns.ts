import { formatList } from '#shared/base/format';
import { InputError } from '#shared/base/problems/input-error';

/** A column is given by name, by 1-based position, or by a name with `*` in it. */
export function matchColumns(names: readonly string[], pattern: string): number[] {
  const exact = names.indexOf(pattern);
  if (exact >= 0) return [exact];
  if (/^\d+$/.test(pattern) && names[Number(pattern) - 1] !== undefined)
    return [Number(pattern) - 1];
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
  const known = formatList(
    names.map((name) => `"${name}"`),
    20,
  );
  throw new InputError(`There is no column "${pattern}". The columns are ${known}.`);
}
