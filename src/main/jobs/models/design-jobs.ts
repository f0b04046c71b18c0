/** Jobs that give a filter itself, rather than its estimates. */
import { generateC, type GeneratedCode } from '#shared/codegen/generate-c';
import type { CodeOptions } from '#shared/codegen/target';
import { unknownName } from '#shared/errors/unknown-name';
import { steadyState as solveSteadyState, type SteadyState } from '#shared/estimation/steady-state';
import { buildSystem } from '#shared/model/build-system';
import { readModel } from '#shared/model/read-model';
import { inScenario } from '#shared/model/scenario';
import type { ValueContext } from '#shared/model/values';
import type { StoredFilter } from '#shared/profile/results';
import { storedFilter } from '#shared/profile/store-filter';
import type { Report } from './data-jobs';
import type { DataRequest } from './load-data';
import { loadRun, type LoadedRun, type ModelRequest } from './model-run';

export interface DesignRequest extends ModelRequest {
  dt?: number;
  /** Its columns choose the profile's channels, and its rate the step. */
  data?: DataRequest;
}

const columnsOf = (run?: LoadedRun): ValueContext['columns'] =>
  new Map(run?.bindings.flatMap(({ name, match }) => (match ? [[name, match.channel]] : [])));

export async function steadyState(
  {
    dt,
    inputs = [],
    data,
    ...request
  }: DesignRequest & { inputs?: [name: string, value: number][] },
  report: Report,
): Promise<SteadyState & { stored: StoredFilter }> {
  const model = readModel(request.model);
  const definition = inScenario(model, request.settings.scenario);
  const stray = inputs.find(([name]) => !definition.inputs.has(name));
  if (stray) throw unknownName('input', stray[0], [...definition.inputs.keys()]);
  const run = data && (await loadRun({ ...request, data, guess: true }, report));
  const stepS = dt ?? 1 / (run?.system ?? buildSystem(definition, request)).rateHz;
  const system = buildSystem(definition, {
    ...request,
    columns: columnsOf(run),
    rateHz: 1 / stepS,
    rates: new Map(),
  });
  const steady = solveSteadyState(system, stepS, new Map(inputs));
  return { ...steady, stored: storedFilter(model.title, system, steady, new Date().toISOString()) };
}

export async function codegen(
  { dt, data, options, ...request }: DesignRequest & { options: CodeOptions },
  report: Report,
): Promise<GeneratedCode> {
  const model = readModel(request.model);
  const definition = inScenario(model, request.settings.scenario);
  const run = data && (await loadRun({ ...request, data, guess: true }, report));
  const system =
    run && !dt
      ? run.system
      : buildSystem(definition, { ...request, columns: columnsOf(run), rateHz: dt && 1 / dt });
  return generateC(model.title, definition, system, options);
}
