/** The quick way through the bulk of a file: lines of nothing but numbers, straight from their bytes. */
import { EXACT_DIGITS, POWERS_OF_TEN } from './scan-number';

export interface PlainRows {
  width: number;
  /** Character codes. */
  delimiter: number;
  mark: number;
}

/** ASCII text as bytes, which are quicker to read. */
export interface Ascii {
  bytes: Uint8Array;
  text(start: number, end?: number): string;
}

const LF = 10;
const CR = 13;
const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const LETTER_E = 101;
const LONGEST_NUMBER = 40;

/**
 * Fills `block` row by row from `start`, until it is full, `end` is reached or a line is anything
 * else. The byte before `end` must be a line feed. `DelimitedFormat` gives the same for each line.
 */
export function scanRows(
  { text, bytes }: Ascii,
  start: number,
  end: number,
  { width, delimiter, mark }: PlainRows,
  block: Float64Array,
): { rows: number; next: number } {
  const mostRows = Math.floor(block.length / width);
  let next = start;
  let rows = 0;
  for (let cell = 0; rows < mostRows && next < end; rows++) {
    let at = next;
    let code = 0;
    let empty = 0;
    for (let column = 0; column < width; column++) {
      if (column > 0 && code !== delimiter) return { rows, next };
      code = bytes[at++];
      if (code === SPACE) code = bytes[at++];
      const sign = 1 - 2 * Number(code === MINUS);
      at += Number(code === MINUS) - 1;
      const first = at;
      let mantissa = 0;
      while ((code = bytes[at++] - ZERO) >>> 0 < 10) mantissa = mantissa * 10 + code;
      const whole = at;
      if (code + ZERO === mark)
        while ((code = bytes[at++] - ZERO) >>> 0 < 10) mantissa = mantissa * 10 + code;
      code += ZERO;
      const length = at - 1 - first;
      if (length > 0 && length <= EXACT_DIGITS && at !== whole + 1 && (code | 32) !== LETTER_E) {
        block[cell++] = (sign * mantissa) / POWERS_OF_TEN[at > whole ? at - whole - 1 : 0];
      } else if (length === 0) {
        if (sign < 0 || delimiter === SPACE || ++empty === width) return { rows, next };
        block[cell++] = NaN;
      } else {
        while (
          (code | 32) === LETTER_E ||
          code === MINUS ||
          code === PLUS ||
          (code - ZERO) >>> 0 < 10
        )
          code = bytes[at++];
        const value =
          mark === POINT && at - first <= LONGEST_NUMBER ? Number(text(first, at - 1)) : NaN;
        if (!Number.isFinite(value)) return { rows, next };
        block[cell++] = sign * value;
      }
    }
    if (code === delimiter) code = bytes[at++];
    if (code === CR) code = bytes[at++];
    if (code !== LF) return { rows, next };
    next = at;
  }
  return { rows, next };
}
