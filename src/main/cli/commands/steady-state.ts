import type { Command } from 'commander';
import { steadyMatrices, steadyVerdicts } from '#shared/estimation/describe-run';
import type { SteadyState } from '#shared/estimation/steady-state';
import { formatShort } from '#shared/units/format';
import {
  MODEL_ARGUMENT,
  modelRequest,
  numbers,
  withModelOptions,
  type ModelFlags,
} from '../model-options';
import { positive } from '../option-values';
import { JSON_OPTION, printResult, runWithProgress, table, type OutputFlags } from '../output';

function describe(steady: SteadyState): string {
  const matrices = steadyMatrices(steady).map(({ title, rows, columns, values }) =>
    table([
      [title, ...columns],
      ...values.map((row, i) => [`  ${rows[i]}`, ...row.map((value) => formatShort(value, 6))]),
    ]),
  );
  return [
    `A step of ${formatShort(steady.dt)} s, ${steady.discretization}`,
    ...matrices,
    table(steadyVerdicts(steady)),
  ].join('\n\n');
}

export function steadyState(program: Command): void {
  const command = program
    .command('steady-state')
    .description('give the matrices, settled gain and observability of a model')
    .argument(...MODEL_ARGUMENT)
    .option('--dt <time>', "the step; by default, the model's own", positive('time'))
    .option(
      '--input <name=value>',
      'where a model is linearised; by default, 0',
      numbers('speed=6'),
    )
    .option(...JSON_OPTION);
  withModelOptions(command).action(
    async (
      model: string,
      flags: ModelFlags & OutputFlags & { dt?: number; input?: [string, number][] },
    ) => {
      const request = { ...modelRequest(model, flags), dt: flags.dt, inputs: flags.input };
      printResult(await runWithProgress('steadyState', request), flags, describe);
    },
  );
}
