import { inBlocks } from '#shared/base/numerics/in-blocks';
import { median } from '#shared/base/numerics/statistics';

export interface RepairedStamps {
  /** Never decreasing. */
  stamps: Float64Array;
  /** Rows at which the clock started again, so that the time before them is unknown. */
  resets: number[];
  wraps: number;
  /** Stamps that were missing or absurd, and were put between their neighbours. */
  outliers: number;
  /** Stamps that were a little earlier than the one before. */
  disordered: number;
}

/** A row at which the clock may have done anything, and the true step to it, given the clock's own. */
export type Bridge = readonly [row: number, trueStep: (own: number) => number];

/** Steps looked at to learn the usual one. */
const SAMPLE_STEPS = 20_000;
/** A stamp this many usual steps off the line through its neighbours is absurd. */
const ABSURD_STEPS = 20;
/** A step back of more than this many usual steps is a restart; a smaller one, disorder. */
const RESET_STEPS = 3;

/** The median step forward. */
export function usualStep(stamps: Float64Array): number {
  const stride = Math.max(1, Math.floor(stamps.length / SAMPLE_STEPS)) | 1;
  const steps: number[] = [];
  for (let i = 1; i < stamps.length; i += stride) {
    if (stamps[i] > stamps[i - 1]) steps.push(stamps[i] - stamps[i - 1]);
  }
  return median(steps);
}

/** Unwraps a clock or counter that may overflow at any of `moduli`, and mends its faults. `restartStep` is how long the step to a row took, if known. */
export function repairStamps(
  raw: Float64Array,
  moduli: readonly number[],
  bridges: readonly Bridge[] = [],
  restartStep: (row: number) => number = () => 0,
): RepairedStamps {
  const step = usualStep(raw) || 0;
  const stamps = raw.slice();
  const result: RepairedStamps = { stamps, resets: [], wraps: 0, outliers: 0, disordered: 0 };
  const reach = ABSURD_STEPS * step;
  const last = raw.length - 1;
  const soundEnds = !isAbsurd(raw, 0, NaN, reach) && !isAbsurd(raw, last, raw[last - 1], reach);
  if (bridges.length === 0 && soundEnds && neverFalls(raw)) return result;

  stamps.fill(NaN);
  let previous = NaN;
  let latest = -Infinity;
  let offset = 0;
  let bridged = 0;
  for (let i = 0; i < raw.length; i++) {
    const value = raw[i];
    const bridge =
      bridged < bridges.length && i >= bridges[bridged][0] ? bridges[bridged][1] : null;
    if (value !== value || (!bridge && isAbsurd(raw, i, previous, reach))) {
      result.outliers++;
      continue;
    }
    if (bridge) {
      bridged++;
      if (latest > -Infinity) offset = latest + bridge(value - previous) - value;
    } else if (value < previous) {
      const wrap = moduli.find(
        (m) => previous < m && value + m > previous && value + m - previous <= reach,
      );
      if (wrap) {
        offset += wrap;
        result.wraps++;
      } else if (previous - value > RESET_STEPS * step) {
        offset = latest + Math.max(step, restartStep(i)) - value;
        result.resets.push(i);
      }
    }
    if (value + offset < latest) result.disordered++;
    stamps[i] = latest = Math.max(latest, value + offset);
    previous = value;
  }
  if (result.outliers > 0) interpolate(stamps, step);
  return result;
}

export function neverFalls(values: Float64Array): boolean {
  let rises = !Number.isNaN(values[0]);
  inBlocks(1, values.length, (from, to) => {
    for (let i = from; i < to; i++) if (!(values[i] >= values[i - 1])) rises = false;
  });
  return rises;
}

/** Far from both of its neighbours, while they agree with each other. */
function isAbsurd(raw: Float64Array, i: number, previous: number, reach: number): boolean {
  const close = (from: number, to: number): boolean => to >= from && to - from <= reach;
  const value = raw[i];
  if (i === raw.length - 1) {
    // The last stamp has no later witness. It may follow a gap, but not one longer than the log.
    return value < previous - reach || value - previous > Math.max(reach, previous - raw[0]) * 100;
  }
  const next = raw[i + 1];
  // Nor has the first an earlier one.
  const beforeGap = value < next && next - value <= raw[raw.length - 1] - next;
  if (i === 0)
    return !close(value, next) && !beforeGap && close(next, raw[2]) && raw.length > ABSURD_STEPS;
  return close(previous, next) && (value < previous - reach / 4 || value > next + reach / 4);
}

function interpolate(stamps: Float64Array, step: number): void {
  let known = -1;
  for (let i = 0; i <= stamps.length; i++) {
    if (Number.isNaN(stamps[i])) continue;
    const inside = known >= 0 && i < stamps.length;
    const slope = inside ? (stamps[i] - stamps[known]) / (i - known) : step;
    const anchor = known >= 0 ? known : i;
    for (let k = known + 1; k < i; k++) stamps[k] = stamps[anchor] + (k - anchor) * slope;
    known = i;
  }
}
