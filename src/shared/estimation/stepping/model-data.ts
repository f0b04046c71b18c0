import type { Flat } from '#shared/base/numerics/small-matrix';
import type { Timeline } from '#shared/data/time/timeline';

/** What a filter runs on: columns in the model's own units, by the model's names. NaN is no sample. */
export interface ModelData {
  timeline: Timeline;
  signals: Map<string, Flat>;
  /** Of states, outputs and parameters, where it is known. */
  truth: Map<string, Flat>;
  /** A device's own estimates of them. */
  onboard?: Map<string, Flat>;
}
