/** Cells of a table that hold their numbers within fixed text, such as `3.3V` or `(1, 2, 3)`. */
import { mostCommon } from '#shared/base/numerics/statistics';
import { parseUnit } from '#shared/base/units/units';
import type { DecimalMark } from './scan-number';
import { skeletonOf, splitter, tokenKind, tokenValue } from './split-numbers';

export interface SteadyCell {
  count: number;
  unit: string | null;
  /** Undefined for a cell of another form. */
  read(cell: string): number[] | undefined;
}

export function findSteadyCell(column: readonly string[], mark: DecimalMark): SteadyCell | null {
  const split = splitter({ decimalComma: mark === ',' });
  const cells = column.filter(Boolean).map(split);
  const skeleton = mostCommon(cells.map(skeletonOf));
  const alike = cells.filter((cell) => skeletonOf(cell) === skeleton);
  if (alike.length < Math.max(2, 0.9 * cells.length)) return null;
  const [{ texts, tokens }] = alike;
  const listed = /^[([{]|[:=]\s*$/.test(texts[0]);
  // `pose 3` and `2nd run` are names.
  const suffix = texts[tokens.length].replace(/[\s;*/)\]}>]+$/, '').trim();
  const lone = tokens.length === 1 && !/\p{L}/u.test(texts[0]) && !/\s/.test(suffix);
  // A spreadsheet may write a negative number as `(1.5)` or `1.5-`.
  const negative = tokens.length === 1 && /^\(\0\)$|-$/.test(skeleton ?? '');
  if (
    negative ||
    tokens.length === 0 ||
    !(listed || lone) ||
    tokens.some((token) => tokenKind(token) !== 'number')
  )
    return null;
  return {
    count: tokens.length,
    unit: parseUnit(suffix) || (lone && suffix) ? suffix : null,
    read(cell) {
      const own = split(cell);
      if (cell === '') return tokens.map(() => NaN);
      return skeletonOf(own) === skeleton ? own.tokens.map(tokenValue) : undefined;
    },
  };
}
