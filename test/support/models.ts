import { columnsDataset } from '#shared/data/reading/columns';
import { prepareRun, requireBound } from '#shared/estimation/binding/prepare-run';
import { runFilter } from '#shared/estimation/runs/run-filter';
import { simulateScenario } from '#shared/estimation/runs/simulate';
import { builtInModel, readModel } from '#shared/model/files/read-model';
import { inScenario } from '#shared/model/files/scenario';

/** A built-in model by its name, or a model's text. */
export const modelOf = (given) =>
  given.includes('\n') ? readModel({ fileName: 'test.yaml', text: given }) : builtInModel(given);

export function prepare(model, dataset, settings = {}, profile?) {
  const prepared = prepareRun(inScenario(model, settings.scenario), dataset, { settings, profile });
  requireBound(prepared, dataset, settings.without);
  return prepared;
}

export function simulated(model, { scenario, ...options } = {}) {
  return columnsDataset(
    simulateScenario(model, { settings: { scenario }, ...options }),
    'simulated',
  );
}

/** A filter's summary, with the estimates of each row. */
export function run({ system, data }, filter, options = {}) {
  const settings = typeof filter === 'string' ? { kind: filter } : filter;
  const { summary, estimates, innovations } = runFilter(system, data, settings, {
    keep: 'everything',
    ...options,
  });
  const state = (name) =>
    [...summary.states, ...summary.outputs].find((each) => each.name === name);
  return { ...summary, ...estimates, meanNees: summary.nees, innovations, state };
}

export const largestDifference = (a, b) =>
  Math.max(...Array.from(a, (value, i) => Math.abs(value - b[i])));
