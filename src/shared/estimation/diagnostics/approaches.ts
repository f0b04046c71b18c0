import type { Flat } from '#shared/base/numerics/small-matrix';
import type { System } from '#shared/model/system/system';
import type { ModelData } from '../stepping/model-data';

/** A stretch of rows over which a state had one target. */
export interface Approach {
  state: string;
  unit: string | null;
  target: number;
  fromS: number;
  toS: number;
  /** The estimate at its first and last rows, and how far the last is past the target. */
  start: number | null;
  end: number | null;
  error: number | null;
  /** The same by the truth, where there is one. */
  trueError: number | null;
}

/** A target that changes more often than this is a path, not a series of approaches. */
const MOST_APPROACHES = 200;

function stretches(targets: Flat): { first: number; last: number }[] {
  const firsts: number[] = [];
  for (let row = 0; row < targets.length; row++) {
    if (!Number.isNaN(targets[row]) && targets[row] !== targets[firsts.at(-1) ?? -1])
      firsts.push(row);
    if (firsts.length > MOST_APPROACHES) return [];
  }
  return firsts.map((first, k) => ({ first, last: (firsts[k + 1] ?? targets.length) - 1 }));
}

/** `estimates` has a column for each state. */
export function findApproaches(
  { states }: System,
  { signals, truth, timeline }: ModelData,
  estimates: Flat[],
): Approach[] {
  const present = (value = NaN): number | null => (Number.isFinite(value) ? value : null);
  return states.flatMap(({ name, unit, target: channel }, i) => {
    const targets = signals.get(channel ?? '');
    return (targets ? stretches(targets) : []).map(({ first, last }) => {
      const target = targets?.[first] ?? NaN;
      return {
        state: name,
        unit,
        target,
        fromS: timeline.timeS[first],
        toS: timeline.timeS[last],
        start: present(estimates[i][first]),
        end: present(estimates[i][last]),
        error: present(estimates[i][last] - target),
        trueError: present((truth.get(name)?.[last] ?? NaN) - target),
      };
    });
  });
}
