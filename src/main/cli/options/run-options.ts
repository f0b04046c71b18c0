/** The opening of every command that runs a filter on data or on a simulation. */
import { Command } from 'commander';
import type { FilterRequest } from '#shared/estimation/filters/filter-settings';
import type { RunRequest } from '../../jobs/models/model-run';
import type { OutputFlags } from '../printing/output';
import { withDataOptions, type DataFlags } from './data-options';
import { onlyFilter, withFilterOptions, type FilterFlags } from './filter-options';
import {
  MODEL_ARGUMENT,
  runRequest,
  withModelOptions,
  withSimulationOptions,
  type ModelFlags,
  type SimulationFlags,
} from './model-options';

export type RunFlags = ModelFlags & SimulationFlags & FilterFlags & DataFlags & OutputFlags;

export function withRunOptions(
  command: Command,
  modelArgument: string = MODEL_ARGUMENT[0],
): Command {
  command
    .argument(modelArgument, MODEL_ARGUMENT[1])
    .argument('[data]', 'a recording or a file; without one, the scenario is simulated');
  return withDataOptions(withModelOptions(withFilterOptions(withSimulationOptions(command))));
}

/** For a command that runs a single filter many times. */
export function runsOneFilter<Flags extends RunFlags>(
  command: Command,
  run: (request: RunRequest & { filter: FilterRequest }, flags: Flags) => Promise<void>,
): void {
  withRunOptions(command).action((model: string, path: string | undefined, flags: Flags) =>
    run({ filter: onlyFilter(command, flags), ...runRequest(model, path, flags) }, flags),
  );
}
