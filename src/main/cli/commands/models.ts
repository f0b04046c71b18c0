import type { Command } from 'commander';
import { formatUnit } from '#shared/base/format';
import { errorOf } from '#shared/base/problems/input-error';
import { warning } from '#shared/base/problems/problem';
import type { ModelDescription } from '#shared/estimation/runs/describe-model';
import { BUILT_IN_MODELS } from '#shared/model/files/built-in';
import { defaultLibraryFolder, storedIds } from '../../library/library';
import { lookup } from '../options/stored-arguments';
import { printResult, runWithProgress, table, type OutputFlags } from '../printing/output';

function describeOne(model: ModelDescription): string {
  const sections = (['states', 'inputs', 'measurements', 'outputs', 'parameters'] as const).filter(
    (key) => model[key].length > 0,
  );
  const signals = sections.map((key) => [
    key,
    model[key].map(({ name, unit }) => (unit ? `${name} (${formatUnit(unit)})` : name)).join(', '),
  ]);
  const scenarios = model.scenarios.map(({ name, description }) => [
    `--scenario ${name}`,
    description,
  ]);
  const heading = `${model.title}: ${model.linear ? 'linear' : 'not linear'}`;
  return [
    heading,
    model.description,
    model.source,
    table(signals),
    scenarios.length > 0 && table(scenarios),
  ]
    .filter(Boolean)
    .join('\n\n');
}

async function run(
  name: string | undefined,
  flags: OutputFlags & { text?: boolean },
): Promise<void> {
  if (name !== undefined && flags.text) return void process.stdout.write(lookup.model(name).text);
  const names =
    name === undefined
      ? [...new Set([...BUILT_IN_MODELS.keys(), ...storedIds(defaultLibraryFolder(), 'models')])]
      : [name];
  const checks = await runWithProgress(
    'checkModels',
    names.map((each) => lookup.model(each)),
  );
  const models = checks.flatMap(({ description }, i) =>
    description ? { ...description, name: name === undefined ? names[i] : description.name } : [],
  );
  const problems = checks.flatMap(({ problem }, i) =>
    problem
      ? warning(
          'modelMistake',
          `${names[i]}${problem.line ? `, line ${problem.line}` : ''}: ${problem.message}`,
        )
      : [],
  );
  if (name !== undefined && problems.length > 0) throw errorOf(problems[0]);
  printResult({ models, problems }, flags, () =>
    name === undefined
      ? table([
          ['name', 'what', 'linear', 'scenarios'],
          ...models.map((each) => [
            each.name,
            each.title,
            each.linear ? 'yes' : 'no',
            each.scenarios.map((scenario) => scenario.name).join(', '),
          ]),
        ])
      : describeOne(models[0]),
  );
}

export function define(command: Command): void {
  command
    .argument('[model]', 'a model file or name')
    .option('--text', "print the model's file, to copy and edit")
    .action(run);
}
