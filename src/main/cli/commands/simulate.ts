import type { Command } from 'commander';
import { formatCount, formatDuration } from '#shared/base/format';
import {
  MODEL_ARGUMENT,
  modelRequest,
  withModelOptions,
  withSimulationOptions,
  type ModelFlags,
  type SimulationFlags,
} from '../options/model-options';
import {
  checkOutputFile,
  printResult,
  runWithProgress,
  type OutputFlags,
} from '../printing/output';

async function run(
  model: string,
  flags: ModelFlags & SimulationFlags & OutputFlags & { out: string },
): Promise<void> {
  const { out, duration: durationS, seed, uncertain } = flags;
  checkOutputFile(out, flags);
  const result = await runWithProgress('simulate', {
    ...modelRequest(model, flags),
    durationS,
    seed,
    uncertain,
    to: { file: out },
  });
  const scenario = result.scenario ? ` of the scenario ${result.scenario}` : '';
  printResult(
    { ...result, out },
    flags,
    () =>
      `Wrote ${formatDuration(result.durationS)}${scenario}, ${formatCount(result.rows, 'row')}, to ${out}.`,
  );
}

export function define(command: Command): void {
  command.argument(...MODEL_ARGUMENT).requiredOption('--out <file>', 'a .csv file');
  withModelOptions(withSimulationOptions(command)).action(run);
}
