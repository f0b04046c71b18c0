import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Option, type Command } from 'commander';
import { formatList } from '#shared/base/format';
import { PRECISIONS, type Precision } from '#shared/export/c-filter/precision';
import { writeWhole } from '../../files/write-whole';
import { dataRequest, withDataOptions, type DataFlags } from '../options/data-options';
import {
  MODEL_ARGUMENT,
  modelRequest,
  STEP_OPTION,
  withModelOptions,
  type ModelFlags,
} from '../options/model-options';
import { positive } from '../options/option-values';
import {
  checkOutputFile,
  printResult,
  runWithProgress,
  type OutputFlags,
} from '../printing/output';

interface Flags extends ModelFlags, DataFlags, OutputFlags {
  out: string;
  precision: Precision;
  dt?: number;
  gate?: number;
}

async function run(model: string, path: string | undefined, flags: Flags): Promise<void> {
  const { out, precision, dt, gate } = flags;
  const { files, problems } = await runWithProgress('codegen', {
    ...modelRequest(model, flags),
    data: path === undefined ? undefined : dataRequest(path, flags),
    dt,
    options: { precision, gate },
  });
  const paths = files.map(({ name }) => join(out, name));
  for (const each of paths) checkOutputFile(each, flags);
  mkdirSync(out, { recursive: true });
  files.forEach(({ text }, i) => writeWhole(paths[i], text));
  printResult({ files: paths, problems }, flags, () => `Wrote ${formatList(paths)}.`);
}

export function define(command: Command): void {
  command
    .argument(...MODEL_ARGUMENT)
    .argument('[data]', "a recording or a file, whose rates and columns choose the filter's noise")
    .requiredOption('--out <dir>', 'the folder of the source and its header')
    .addOption(new Option('--precision <type>').choices(PRECISIONS).default('double'))
    .option(...STEP_OPTION)
    .option(
      '--gate <sigmas>',
      'leave out a measurement that is further than this from its prediction',
      positive(),
    );
  withDataOptions(withModelOptions(command)).action(run);
}
