import { median } from '#shared/base/numerics/statistics';

/** Stamps against the count of samples that the device took, those known to be lost included. */
export interface Clock {
  /** In seconds, and never decreasing. */
  stamps: Float64Array;
  slots(row: number): number;
  /** Rows before which the clock restarted or the device was away. */
  breaks: readonly number[];
}

export type Stretch = readonly [start: number, end: number];

export const stretchesOf = (rows: number, breaks: readonly number[]): Stretch[] =>
  [0, ...breaks].map((start, k) => [start, breaks[k] ?? rows]);

export function mergedRows(...lists: (readonly number[])[]): number[] {
  return [...new Set(lists.flat())].sort((a, b) => a - b);
}

const SAMPLE_RUNS = 40;
const SAMPLE_RUN_ROWS = 500;
const WINDOWS = 200;

/** Steps from one sample to the next, in runs from all over the record. */
export function someSteps({ stamps, slots, breaks }: Clock): number[] {
  const stride = Math.max(SAMPLE_RUN_ROWS, Math.ceil(stamps.length / SAMPLE_RUNS));
  const broken = new Set(breaks);
  const steps: number[] = [];
  for (let start = 1; start < stamps.length; start += stride) {
    for (let i = start; i < Math.min(stamps.length, start + SAMPLE_RUN_ROWS); i++)
      if (slots(i) - slots(i - 1) === 1 && !broken.has(i)) steps.push(stamps[i] - stamps[i - 1]);
  }
  return steps;
}

/** The mean step in windows of so many rows, of those that span no break. */
export function pacesOver({ stamps, slots, breaks }: Clock, rows: number): number[] {
  const last = stamps.length - 1;
  const length = Math.max(1, Math.min(Math.round(rows), last));
  let next = 0;
  return Array.from({ length: WINDOWS }, (_, k) =>
    Math.round((k * (last - length)) / (WINDOWS - 1)),
  ).flatMap((from) => {
    while (breaks[next] <= from) next++;
    const to = from + length;
    return breaks[next] <= to ? [] : (stamps[to] - stamps[from]) / (slots(to) - slots(from));
  });
}

export const paceOver = (clock: Clock, rows: number): number => median(pacesOver(clock, rows));

export const shareOf = <T>(items: readonly T[], test: (item: T) => boolean): number =>
  items.filter(test).length / items.length;
