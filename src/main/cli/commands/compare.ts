import type { Command } from 'commander';
import { formatCount } from '#shared/base/format';
import { comparisonTable } from '#shared/estimation/design/describe-design';
import { MOST_RUNS } from '#shared/estimation/filters/filter-settings';
import { filterRequests, withFilterOptions, type FilterFlags } from '../options/filter-options';
import {
  MODEL_ARGUMENT,
  modelRequest,
  SCORE_FROM_OPTION,
  withModelOptions,
  withSimulationOptions,
  type ModelFlags,
  type SimulationFlags,
} from '../options/model-options';
import { wholeNumber } from '../options/option-values';
import { printResult, runWithProgress, table, type OutputFlags } from '../printing/output';

type Flags = ModelFlags &
  SimulationFlags &
  FilterFlags &
  OutputFlags & { runs: number; scoreFrom?: number };

async function run(model: string, flags: Flags): Promise<void> {
  const { runs, seed, uncertain, duration: durationS, scoreFrom: scoreFromS } = flags;
  const asked = filterRequests(flags, flags.particles ? [{ kind: 'pf' }] : []);
  const filters = asked.filter((filter) => Object.keys(filter).some((key) => key !== 'seed'));
  const result = await runWithProgress('compare', {
    ...modelRequest(model, flags),
    filters,
    runs,
    seed,
    uncertain,
    durationS,
    scoreFromS,
  });
  const heading = `${formatCount(runs, 'simulated run')}${result.scenario ? ` of ${result.scenario}` : ''}: means, with 95 % intervals`;
  printResult(result, flags, () => `${heading}\n\n${table(comparisonTable(result))}`);
}

export function define(command: Command): void {
  command
    .argument(...MODEL_ARGUMENT)
    .option('--runs <n>', 'simulations, each with the next seed', wholeNumber(1, MOST_RUNS), 10)
    .option(...SCORE_FROM_OPTION);
  withModelOptions(withFilterOptions(withSimulationOptions(command))).action(run);
}
