import type { Range } from '#shared/base/plot/plot-spec';
import type { Span } from '../meaning/settings';
import { rowAt } from '../time/timeline';
import type { Channel } from './channel';
import type { Dataset } from './dataset';

/** A dataset at screen resolution, in stated units. Null breaks the line. */
export interface Envelope {
  /** Seconds, or the row number where there is no time. */
  x: number[];
  values: (number | null)[][];
  /** Each x is then a bucket's least or greatest value in turn, not a sample. */
  reduced: boolean;
}

/**
 * The least and greatest value of each block of rows, then of each block of those blocks, and so
 * on. Any span is then a few entries of each level.
 */
export type BlockExtremes = { min: Float64Array; max: Float64Array }[];

const BLOCK = 8;
/** The lowest level is wider, so that all of them take little memory. */
const FIRST_BLOCK = 32;
/** In buckets, each about a pixel wide. */
const UNSEEN_SHIFT = 0.25;

export function blockExtremes(values: Float64Array): BlockExtremes {
  const levels: BlockExtremes = [];
  for (
    let below = { min: values, max: values }, size = FIRST_BLOCK;
    below.min.length >= size;
    size = BLOCK
  ) {
    const count = Math.floor(below.min.length / size);
    const level = { min: new Float64Array(count), max: new Float64Array(count) };
    for (let block = 0; block < count; block++) {
      const found = widen([Infinity, -Infinity], below, block * size, (block + 1) * size);
      level.min[block] = found[0];
      level.max[block] = found[1];
    }
    levels.push((below = level));
  }
  return levels;
}

function widen(
  range: Range,
  { min, max }: BlockExtremes[number],
  start: number,
  end: number,
): Range {
  for (let i = start; i < end; i++) {
    if (min[i] < range[0]) range[0] = min[i];
    if (max[i] > range[1]) range[1] = max[i];
  }
  return range;
}

function extremes(
  values: Float64Array,
  start: number,
  end: number,
  levels: BlockExtremes = [],
): Range {
  const range: Range = [Infinity, -Infinity];
  let level = { min: values, max: values };
  for (let above = 0, size = FIRST_BLOCK; above < levels.length; size = BLOCK) {
    const first = Math.ceil(start / size);
    const last = Math.floor(end / size);
    if (first >= last) break;
    widen(range, level, start, first * size);
    widen(range, level, last * size, end);
    [level, start, end] = [levels[above++], first, last];
  }
  return widen(range, level, start, end);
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
  // An edge within a block costs a visit to its samples, so it moves by what no one could see.
  const edgeAt = (x: number): number => {
    const row = firstAt(x);
    const blockStart = row - (row % FIRST_BLOCK);
    return x - xOf(blockStart) < UNSEEN_SHIFT * width ? blockStart : row;
  };
  for (let bucket = 0, from = firstAt(left); bucket < buckets; bucket++) {
    const to = bucket === buckets - 1 ? end : edgeAt(left + (bucket + 1) * width);
    const found = channels.map(({ values }, c) => extremes(values, from, to, blocks[c]));
    add(left + (bucket + 0.25) * width, (c) => found[c][0]);
    add(left + (bucket + 0.75) * width, (c) => found[c][1]);
    from = to;
  }
  return result;
}
