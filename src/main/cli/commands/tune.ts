import type { Command } from 'commander';
import { formatNumber, formatUnit } from '#shared/base/format';
import type { Tuning } from '#shared/estimation/design/tune';
import { valueLabel } from '#shared/model/files/model-settings';
import { repeatableList } from '../options/option-values';
import { runsOneFilter, type RunFlags } from '../options/run-options';
import { printResult, runWithProgress, table } from '../printing/output';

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
  command.option(
    '--only <a,b>',
    'the sensors and states whose noise to tune; by default, all that have any',
    repeatableList,
  );
  runsOneFilter(command, async (request, flags: RunFlags & { only?: string[] }) =>
    printResult(await runWithProgress('tune', { ...request, noises: flags.only }), flags, describe),
  );
}
