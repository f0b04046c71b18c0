import type { Range } from '#shared/base/plot/plot-spec';
import type { Problem } from '#shared/base/problems/problem';
import type { RunPreview } from '#shared/estimation/design/preview-run';
import type { ModelCheck } from '#shared/estimation/runs/describe-model';
import type { SensorError } from '#shared/estimation/runs/estimation';
import type { FilterSummary } from '#shared/estimation/runs/run-filter';
import type { Setup } from '#shared/estimation/runs/setup';
import type { OrientationSummary } from '#shared/model/orientation/orient';
import type { StagedFile } from './results';

export type ModelEntry = { id: string; builtIn: boolean; text: string } & ModelCheck;

export type SetupEntry = { id: string } & (
  { setup: Setup; problem: null } | { setup: null; problem: string }
);

/** The data that a result came from. */
interface Provenance {
  data: string;
  simulated: boolean;
  /** The times of the first and last rows. */
  span: Range;
}

export interface EstimateReport
  extends Provenance, Pick<RunPreview, 'rows' | 'discretization' | 'values' | 'bindings'> {
  runs: FilterSummary[];
  sensors: SensorError[];
  drawn: boolean;
  problems: Problem[];
}

export type OrientationReport = Provenance & OrientationSummary;

export interface SimulationReport {
  scenario: string | null;
  rateHz: number;
  rows: number;
  durationS: number;
  columns: { name: string; unit: string | null }[];
  problems: Problem[];
}

/** A file that waits to be downloaded, or the id of a new recording. */
export type Saved = { file: StagedFile } | { recording: string };
