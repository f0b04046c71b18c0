/** What one file or stream may hold. They sit above a 50-hour, 6-axis log at 100 Hz. */
export const LIMITS = {
  lineLength: 65_536,
  columns: 256,
  rows: 50_000_000,
  /** Rows times columns: 3.2 GB of samples. */
  cells: 400_000_000,
  decompressedBytes: 8e9,
  /** Lines that may pass before the first row of a file. */
  linesBeforeData: 20_000,
} as const;
