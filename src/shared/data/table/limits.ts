import { formatCount } from '#shared/base/format';
import { InputError } from '#shared/base/problems/input-error';

/** What one file or stream may hold. They sit above a 50-hour, 6-axis log at 100 Hz. */
export const LIMITS = {
  lineLength: 65_536,
  columns: 256,
  rows: 50_000_000,
  /** Rows times columns: 3.2 GB of samples. */
  cells: 400_000_000,
  /** Blank ones too. A row may take several. */
  lines: 150_000_000,
  decompressedBytes: 4e9,
  /** Lines that may pass before the first row of a file. */
  linesBeforeData: 20_000,
  /** A piece of a binary file that has to be unpacked whole, such as a bag's chunk. */
  blockBytes: 256e6,
  /** A MAT, NumPy or Arrow file, which is held whole. */
  wholeFileBytes: 2e9,
  /** A ULog file, of which an index is held. */
  indexedFileBytes: 1e9,
  /** Files that are joined. */
  logs: 16,
} as const;

export const mostRows = (columns: number): number =>
  Math.min(LIMITS.rows, Math.floor(LIMITS.cells / columns));

export function checkSize(rows: number, columns: number): void {
  if (columns > LIMITS.columns)
    throw new InputError('limit', `There are ${columns} columns; the most is ${LIMITS.columns}.`);
  if (rows <= mostRows(columns)) return;
  throw new InputError(
    'limit',
    `There are more than ${formatCount(mostRows(columns))} rows, the most that can be held with ` +
      `${formatCount(columns, 'column')}. Split the file.`,
  );
}
