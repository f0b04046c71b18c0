import { basename } from 'node:path';
import type { Command } from 'commander';
import { MOST_PORTS } from '#shared/api/call-arguments';
import { InputError } from '#shared/base/problems/input-error';
import { applyOptions } from '#shared/data/reading/read-options';
import { markerSchema } from '#shared/data/table/markers';
import { writeJson } from '../../files/write-whole';
import {
  presetOf,
  readManifest,
  recordingHeaders,
  refuseIfRunning,
  writeManifest,
} from '../../library/recording/recording-files';
import {
  readOptions,
  textOptions,
  withFileOptions,
  type ColumnFlags,
} from '../options/data-options';
import { assignments, nonNegative, wholeNumber } from '../options/option-values';
import { checkOutputFile, runWithProgress, type OutputFlags } from '../printing/output';
import { printSummary } from '../printing/print-summary';

interface Flags extends ColumnFlags, OutputFlags {
  name?: string;
  notes?: string;
  mark?: [label: string, timeS: number][];
  unmark?: string[];
  reparse?: boolean;
  formatOf?: number;
  savePreset?: string;
}

async function run(folder: string, flags: Flags): Promise<void> {
  const { mark = [], unmark = [], savePreset, formatOf = 1 } = flags;
  const [options, format] = [readOptions(flags), textOptions(flags)];
  checkOutputFile(savePreset, flags);
  refuseIfRunning(folder);
  if (flags.reparse || Object.values(format).some(Boolean))
    await runWithProgress('reparse', { folder, port: formatOf - 1, textOptions: format });

  const [manifest, headers] = [readManifest(folder), recordingHeaders(folder)];
  if (headers.length === 0)
    throw new InputError('noRows', `The recording "${manifest.name}" has no columns.`);
  writeManifest(folder, {
    ...manifest,
    name: flags.name || manifest.name,
    notes: flags.notes ?? manifest.notes,
    settings: applyOptions(headers, manifest.settings, options),
    markers: [
      ...(manifest.markers ?? []).filter(({ label }) => !unmark.includes(label)),
      ...mark.map(([label, timeS]) =>
        markerSchema.parse({ label: label.trim().slice(0, 200) || 'Marker', timeS }),
      ),
    ],
  });
  if (savePreset) writeJson(savePreset, presetOf(folder, basename(savePreset, '.json')));
  await printSummary({ path: folder }, flags);
}

export function define(command: Command): void {
  command
    .argument('<recording>', "a recording's folder")
    .option('--name <text>', 'a new name')
    .option('--notes <text>', 'new notes')
    .option(
      '--mark <label=time>',
      'add a marker; repeatable',
      assignments('"door opened=95s"', nonNegative('time')),
    )
    .option('--unmark <label...>', 'remove markers')
    .option('--reparse', 'parse the raw bytes again, as --frame, --delimiter and --decimal also do')
    .option(
      '--format-of <n>',
      'the port to parse again; by default the first',
      wholeNumber(1, MOST_PORTS),
    )
    .option('--save-preset <file>', 'save its format, names, units and scales, for --preset');
  withFileOptions(command).action(run);
}
