import type { Command } from 'commander';
import { formatNumber, formatUnit } from '#shared/base/format';
import type { Tuning } from '#shared/estimation/design/tune';
import { valueLabel } from '#shared/model/files/model-settings';
import { withDataOptions, type DataFlags } from '../options/data-options';
import { onlyFilter, withFilterOptions, type FilterFlags } from '../options/filter-options';
import {
  DATA_ARGUMENT,
  MODEL_ARGUMENT,
  runRequest,
  withModelOptions,
  withSimulationOptions,
  type ModelFlags,
  type SimulationFlags,
} from '../options/model-options';
import { repeatableList } from '../options/option-values';
import {
  JSON_OPTION,
  printResult,
  runWithProgress,
  table,
  type OutputFlags,
} from '../printing/output';

type Flags = ModelFlags &
  SimulationFlags &
  FilterFlags &
  DataFlags &
  OutputFlags & { only?: string[] };

function describe({ noises, startLogLikelihood, logLikelihood, consistency }: Tuning): string {
  const rows = noises.map(({ kind, name, unit, start, value, lower, upper }) => [
    valueLabel({ kind, name }),
    formatNumber(start),
    formatNumber(value),
    lower === null ? 'not determined' : `${formatNumber(lower)} to ${formatNumber(upper)}`,
    formatUnit(unit),
  ]);
  const options = noises
    .filter(({ lower }) => lower !== null)
    .map(
      ({ kind, name, value }) =>
        `--${kind === 'noise' ? 'noise' : 'process-noise'} ${name}=${formatNumber(value)}`,
    );
  return [
    table([['', 'start', 'tuned', '95 %', 'unit'], ...rows]),
    `The log-likelihood rose from ${startLogLikelihood?.toFixed(1)} to ${logLikelihood?.toFixed(1)}.\n${consistency.message}`,
    ...(options.length > 0 ? [`To use them: ${options.join(' ')}`] : []),
  ].join('\n\n');
}

export function define(command: Command): void {
  command
    .argument(...MODEL_ARGUMENT)
    .argument(...DATA_ARGUMENT)
    .option(
      '--only <a,b>',
      'the sensors and states whose noise to tune; by default, all that have any',
      repeatableList,
    )
    .option(...JSON_OPTION);
  withDataOptions(withModelOptions(withFilterOptions(withSimulationOptions(command)))).action(
    async (model: string, path: string | undefined, flags: Flags) => {
      const filter = onlyFilter(command, flags);
      printResult(
        await runWithProgress('tune', {
          ...runRequest(model, path, flags),
          filter,
          noises: flags.only,
        }),
        flags,
        describe,
      );
    },
  );
}
