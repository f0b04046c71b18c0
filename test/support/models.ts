import { prepareRun, requireBound } from '#shared/estimation/prepare-run';
import { runFilter } from '#shared/estimation/run-filter';
import { builtInModel, readModel } from '#shared/model/read-model';
import { inScenario } from '#shared/model/scenario';
import { simulateModel } from '#shared/simulation/simulate-model';
import { columnsDataset } from '#shared/table/columns';

/** A built-in model by its name, or a model's text. */
export const modelOf = (given) =>
  given.includes('\n') ? readModel({ fileName: 'test.yaml', text: given }) : builtInModel(given);

export function prepare(model, dataset, settings = {}, profile?) {
  const prepared = prepareRun(inScenario(model, settings.scenario), dataset, { settings, profile });
  requireBound(prepared, dataset, settings.without);
  return prepared;
}

export function simulated(model, { scenario, ...options } = {}) {
  return columnsDataset(simulateModel(model, { settings: { scenario }, ...options }), 'simulated');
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
