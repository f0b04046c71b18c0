import type { Command } from 'commander';
import { formatShort } from '#shared/base/format';
import { steadyMatrices, steadyVerdicts } from '#shared/estimation/design/describe-design';
import type { SteadyState } from '#shared/estimation/design/steady-state';
import { withResults } from '#shared/profile/store-results';
import { writeJson } from '../../files/write-whole';
import {
  MODEL_ARGUMENT,
  modelRequest,
  numbers,
  STEP_OPTION,
  withModelOptions,
  type ModelFlags,
} from '../options/model-options';
import { profileToUpdate } from '../options/stored-arguments';
import { printResult, runWithProgress, table, type OutputFlags } from '../printing/output';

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

interface Flags extends ModelFlags, OutputFlags {
  dt?: number;
  input?: [string, number][];
  save?: string;
}

async function run(model: string, flags: Flags): Promise<void> {
  const { dt, input: inputs, save } = flags;
  const request = { ...modelRequest(model, flags), dt, inputs };
  const { stored, ...steady } = await runWithProgress('steadyState', request);
  if (save) writeJson(save, withResults(profileToUpdate(save), { filters: [stored] }));
  printResult(steady, flags, () => describe(steady) + (save ? `\n\nSaved to ${save}.` : ''));
}

export function define(command: Command): void {
  command
    .argument(...MODEL_ARGUMENT)
    .option(...STEP_OPTION)
    .option(
      '--input <name=value>',
      'where a model is linearised; by default, 0',
      numbers('speed=6'),
    )
    .option('--save <file>', 'store the matrices in this profile, for export');
  withModelOptions(command).action(run);
}
