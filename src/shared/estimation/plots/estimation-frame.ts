import { rowAt } from '#shared/data/time/timeline';
import { drawFrame, type Frame } from '#shared/model/drawing/drawing';
import type { Estimation } from '../runs/estimation';

/** The drawing at a time: the truth's body, and then each filter's. */
export function estimationFrame(estimation: Estimation, seconds: number): Frame | null {
  const { drawing, data, estimated, inputs, runs } = estimation;
  if (!drawing) return null;
  const { timeS } = data.timeline;
  const row = Math.min(timeS.length - 1, rowAt(timeS, seconds));
  const truth = estimated.map(({ name }) => data.truth.get(name)?.[row] ?? NaN);
  const poses = runs.map(({ estimates }) => estimates?.values.map((values) => values[row]) ?? []);
  const held = inputs.map(
    (name) =>
      data.signals
        .get(name)
        ?.subarray(0, row + 1)
        .findLast(Number.isFinite) ?? 0,
  );
  const frame = drawFrame(drawing, [truth, ...poses], held, timeS[row]);
  // Parts that no state moves would otherwise pass for a truth that there is not.
  return truth.every(Number.isNaN) ? { ...frame, bodies: frame.bodies.with(0, []) } : frame;
}
