import type { Binding } from '../estimation/bind-signals';
import type { SensorError } from '../estimation/estimation';
import type { Match } from '../estimation/match-columns';
import type { FilterSummary } from '../estimation/run-filter';
import type { ModelCheck } from '../model/describe-model';
import type { Discretization, ModelValue } from '../model/model-settings';
import type { OrientationSummary } from '../orientation/orient';
import type { Range } from '../plot/plot-spec';
import type { Setup } from '../stored/setup';
import type { StagedFile } from './results';

export type ModelEntry = { id: string; builtIn: boolean; text: string } & ModelCheck;

export type SetupEntry = { id: string } & (
  { setup: Setup; problem: null } | { setup: null; problem: string }
);

export interface BoundSignal extends Pick<Binding, 'name' | 'role' | 'computed' | 'problem'> {
  unit: string | null;
  column: string | null;
  columnUnit: string | null;
  by: Match['by'] | null;
}

export interface RunPreview {
  rows: number;
  rateHz: number;
  columns: string[];
  bindings: BoundSignal[];
  states: string[];
  values: ModelValue[];
  /** The keys of the noises that are tuned unless the user chooses others. */
  tuned: string[];
  nonlinearity: string | null;
  discretization: Discretization;
  warnings: string[];
}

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
  warnings: string[];
}

export type OrientationReport = Provenance & OrientationSummary;

export interface SimulationReport {
  scenario: string | null;
  rateHz: number;
  rows: number;
  durationS: number;
  columns: { name: string; unit: string | null }[];
  warnings: string[];
}

/** A file that waits to be downloaded, or the id of a new recording. */
export type Saved = { file: StagedFile } | { recording: string };
