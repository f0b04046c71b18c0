import type { RunPreview } from '../api/estimate-results';
import type { Dataset } from '../table/dataset';
import { knobKey } from './noise-knobs';
import type { Prepared } from './prepare-run';
import { defaultKnobs } from './tune';

/** What a filter would run with, for the user to see and change first. */
export function previewRun({ system, bindings, warnings }: Prepared, dataset: Dataset): RunPreview {
  const { values, nonlinearity, discretization, rateHz } = system;
  return {
    rows: dataset.rows,
    rateHz,
    columns: dataset.channels.map(({ name }) => name),
    bindings: bindings.map(({ name, role, unit = null, match, computed, problem }) => ({
      name,
      role,
      unit,
      column: match?.channel.name ?? null,
      columnUnit: match?.channel.unit ?? null,
      by: match?.by ?? null,
      computed,
      problem,
    })),
    states: system.states.map(({ name }) => name),
    values,
    tuned: defaultKnobs(system).map(knobKey),
    nonlinearity,
    discretization,
    warnings,
  };
}
