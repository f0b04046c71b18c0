const BLOCK_ROWS = 2048;

/**
 * Goes through a long column in short calls. V8 compiles a function that is called often far better
 * than one that it must replace in mid-loop, which runs about five times slower.
 */
export function inBlocks(
  start: number,
  end: number,
  work: (from: number, to: number) => void,
): void {
  for (let from = start | 0; from < end; from += BLOCK_ROWS)
    work(from, Math.min(from + BLOCK_ROWS, end) | 0);
}
