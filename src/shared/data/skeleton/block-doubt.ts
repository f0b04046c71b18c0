import { formatList, formatShort } from '#shared/base/format';
import { warning, type Problem } from '#shared/base/problems/problem';
import { levelsDiffer } from './recurrence';

const MOST_BLOCK_LINES = 12;
const LEAST_BLOCKS = 10;
/** How much nearer a value must be to the one a block before than to the last, to be worth a warning. */
const CLEAR_FACTOR = 8;

/** Nothing in lines that all look alike shows where a block of several starts, so that is asked. */
export function blockDoubt(rows: readonly number[][]): Problem[] {
  const lengths = Array.from({ length: MOST_BLOCK_LINES - 1 }, (_, i) => i + 2);
  const block = lengths.find((length) => {
    const places = rows.map((_, row) => row % length);
    const noisy = rows.some((row, i) => i >= length && row[0] !== rows[i - length][0]);
    const differs = (column: number): boolean =>
      levelsDiffer(
        rows.map((row) => [row[column]]),
        places,
        CLEAR_FACTOR,
      );
    return rows.length >= LEAST_BLOCKS * length && noisy && [...rows[0].keys()].every(differs);
  });
  if (!block) return [];
  const levels = formatList(rows.slice(0, block).map(([value]) => formatShort(value)));
  const message = `The rows take turns between ${block} levels (${levels}). If ${block} lines make one sample, each channel mixes them.`;
  return [warning('mixedSensors', message, [{ set: 'block', value: String(block) }])];
}
