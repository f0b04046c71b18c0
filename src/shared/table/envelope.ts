import { rowAt } from '../time/timeline';
import type { Channel } from './channel';
import type { Dataset } from './dataset';
import type { Span } from './settings';

/** A dataset at screen resolution, in stated units. Null breaks the line. */
export interface Envelope {
  /** Seconds, or the row number where there is no time. */
  x: number[];
  values: (number | null)[][];
  /** Each x is then a bucket's least or greatest value in turn, not a sample. */
  reduced: boolean;
}

/** The least and greatest value of each block of rows, so that a wide view need not read them all. */
export type BlockExtremes = { min: Float64Array; max: Float64Array };

const BLOCK_ROWS = 256;

export function blockExtremes(values: Float64Array): BlockExtremes {
  const blocks = Math.floor(values.length / BLOCK_ROWS);
  const [min, max] = [new Float64Array(blocks), new Float64Array(blocks)];
  for (let block = 0; block < blocks; block++) {
    [min[block], max[block]] = extremes(values, block * BLOCK_ROWS, (block + 1) * BLOCK_ROWS);
  }
  return { min, max };
}

function extremes(
  values: Float64Array,
  start: number,
  end: number,
  blocks?: BlockExtremes,
): [number, number] {
  let min = Infinity;
  let max = -Infinity;
  for (let i = start; i < end;) {
    const whole = blocks && i % BLOCK_ROWS === 0 && i + BLOCK_ROWS <= end;
    const low = whole ? blocks.min[i / BLOCK_ROWS] : values[i];
    const high = whole ? blocks.max[i / BLOCK_ROWS] : low;
    if (low < min) min = low;
    if (high > max) max = high;
    i += whole ? BLOCK_ROWS : 1;
  }
  return [min, max];
}

export function envelope(
  {
    timeline,
    channels,
    rows,
  }: Pick<Dataset, 'timeline' | 'rows'> & { channels: Pick<Channel, 'values' | 'scale'>[] },
  { fromS = -Infinity, toS = Infinity }: Span,
  buckets: number,
  blocks: readonly BlockExtremes[] = [],
): Envelope {
  const xOf = (row: number): number => timeline?.timeS[row] ?? row + 1;
  const firstAt = (x: number): number =>
    timeline ? rowAt(timeline.timeS, x) : Math.min(rows, Math.max(0, Math.ceil(x - 1)));
  // One row past each edge, so that lines run off the plot instead of stopping short.
  const start = Math.max(0, firstAt(fromS) - 1);
  const end = Math.min(rows, firstAt(toS) + 1);
  const reduced = end - start > 2 * buckets;
  const factors = channels.map(({ scale }) => scale);
  const result: Envelope = { x: [], values: channels.map(() => []), reduced };
  const add = (x: number, valueOf: (channel: number) => number): void => {
    result.x.push(x);
    result.values.forEach((values, c) => {
      const value = factors[c] * valueOf(c);
      values.push(Number.isFinite(value) ? value : null);
    });
  };

  if (!reduced) {
    const breaks = new Set(timeline?.breaks.filter((row) => row > start && row < end));
    for (let row = start; row < end; row++) {
      if (breaks.has(row)) add((xOf(row - 1) + xOf(row)) / 2, () => NaN);
      add(xOf(row), (c) => channels[c].values[row]);
    }
    return result;
  }
  const left = Math.max(fromS, xOf(start));
  const width = (Math.min(toS, xOf(end - 1)) - left) / buckets;
  for (let bucket = 0, from = firstAt(left); bucket < buckets; bucket++) {
    const to = bucket === buckets - 1 ? end : firstAt(left + (bucket + 1) * width);
    const found = channels.map(({ values }, c) => extremes(values, from, to, blocks[c]));
    add(left + (bucket + 0.25) * width, (c) => found[c][0]);
    add(left + (bucket + 0.75) * width, (c) => found[c][1]);
    from = to;
  }
  return result;
}
