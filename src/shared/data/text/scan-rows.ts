/** The quick way through the bulk of a file: lines of nothing but numbers, read by `rows.wat`. */
import { instantiate, withRoomFor, type Memory } from '#shared/base/numerics/web-assembly';
import assembled from '../../../../resources/kernels/rows.json';
import { POWERS_OF_TEN } from './scan-number';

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

/**
 * Fills a block row by row from `start`, until it is full, `end` is reached or a line is anything
 * else. The byte before `end` must be a line feed. `DelimitedFormat` gives the same for each line.
 */
export type ScanRows = (
  start: number,
  end: number,
  plain: PlainRows,
) => { block: Float64Array; rows: number; next: number };

/** Small enough to stay in the cache. */
const BLOCK_CELLS = 4096;
/** The kernel's memory holds the powers of ten, the block, and then the text. */
const BLOCK_AT = POWERS_OF_TEN.byteLength;
const TEXT_AT = BLOCK_AT + 8 * BLOCK_CELLS;
const LONGEST_NUMBER = 40;

interface Kernel {
  memory: Memory;
  scan(...args: number[]): [rows: number, next: number];
}

let kernel: Kernel | null | undefined;
let scanned: Ascii;

function number(start: number, end: number): number {
  if (end - start >= LONGEST_NUMBER) return NaN;
  const value = Number(scanned.text(start - TEXT_AT, end - TEXT_AT));
  return Number.isFinite(value) ? value : NaN;
}

/** Good until the next call. Null where WebAssembly cannot run: the lines are then read one by one. */
export function rowScanner(ascii: Ascii): ScanRows | null {
  try {
    if (kernel === undefined) kernel = instantiate<Kernel>(assembled, { number });
  } catch {
    kernel = null;
  }
  if (!kernel) return null;
  const { scan, memory } = kernel;
  const buffer = withRoomFor(memory, TEXT_AT + ascii.bytes.length);
  new Float64Array(buffer).set(POWERS_OF_TEN);
  new Uint8Array(buffer).set(ascii.bytes, TEXT_AT);
  scanned = ascii;
  const block = new Float64Array(buffer, BLOCK_AT, BLOCK_CELLS);
  return (start, end, { width, delimiter, mark }) => {
    const most = Math.floor(BLOCK_CELLS / width);
    const [rows, next] = scan(
      TEXT_AT + start,
      TEXT_AT + end,
      BLOCK_AT,
      most,
      width,
      delimiter,
      mark,
    );
    return { block, rows, next: next - TEXT_AT };
  };
}
