/** Up to 15 digits and their power of ten are exact, so one division rounds correctly. */
const EXACT_DIGITS = 15;
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
/** How programs and spreadsheets write "no value". Arduino's `print` says `ovf`. */
const NO_VALUE = /^(?:[+-]?(?:nan|inf|infinity|ovf)|#?n\/?a|null|none|-+|#[a-z/0]+[!?])$/i;

export type DecimalMark = '.' | ',';

/**
 * The number that fills text[start, end), NaN for an empty or "no value" cell, and undefined for
 * anything else: a number is a whole token or it is not read.
 */
export function scanNumber(
  text: string,
  start: number,
  end: number,
  mark: DecimalMark,
): number | undefined {
  const markCode = mark === '.' ? 46 : 44;
  let i = start;
  while (i < end && text.charCodeAt(i) === 32) i++;
  const negative = text.charCodeAt(i) === 45;
  if (negative) i++;
  const first = i;
  let mantissa = 0;
  let markAt = -1;
  for (; i < end; i++) {
    const code = text.charCodeAt(i);
    if (code >= 48 && code <= 57) mantissa = mantissa * 10 + (code - 48);
    else if (code === markCode && markAt < 0) markAt = i;
    else break;
  }
  if (i === end && end > first && end - first <= EXACT_DIGITS && markAt !== end - 1) {
    const value = markAt < 0 ? mantissa : mantissa / POWERS_OF_TEN[end - markAt - 1];
    return negative ? -value : value;
  }
  return readNumber(text.slice(start, end), mark);
}

/** The plain version of `scanNumber`, for a cell on its own. */
export function readNumber(cell: string, mark: DecimalMark): number | undefined {
  let token = cell.trim().replace('−', '-');
  if (token === '' || NO_VALUE.test(token)) return NaN;
  if (mark === ',') {
    if (token.includes('.') || token.endsWith(',')) return undefined;
    token = token.replace(',', '.');
  }
  if (!NUMBER.test(token)) return undefined;
  const value = Number(token);
  return Number.isFinite(value) ? value : NaN;
}
