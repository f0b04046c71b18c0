import type { Flat } from '../numerics/small-matrix';
import type { Timeline } from '../time/timeline';

/** What a filter runs on: columns in the model's own units, by the model's names. NaN is no sample. */
export interface ModelData {
  timeline: Timeline;
  signals: Map<string, Flat>;
  /** Of states, outputs and parameters, where it is known. */
  truth: Map<string, Flat>;
  /** A device's own estimates of them. */
  onboard?: Map<string, Flat>;
}

/** Copies one row of these columns. */
export function readRow(out: Flat, columns: readonly (Flat | undefined)[], row: number): Flat {
  for (let i = 0; i < out.length; i++) out[i] = columns[i]?.[row] ?? NaN;
  return out;
}
