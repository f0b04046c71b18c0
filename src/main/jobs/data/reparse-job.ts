import { copyFileSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '#shared/base/problems/input-error';
import { carrySettings } from '#shared/data/meaning/carry-settings';
import { toDataset } from '#shared/data/reading/to-dataset';
import type { Manifest } from '#shared/data/recording-manifest';
import type { RawTable } from '#shared/data/table/raw-table';
import type { TextOptions } from '#shared/data/text/line-format';
import { parseRaw } from '../../library/recording/parse-raw';
import {
  portFolders,
  readManifest,
  recordingHeaders,
  writeManifest,
} from '../../library/recording/recording-files';
import { RecordingWriter } from '../../library/recording/recording-writer';
import { step, type Report } from '../progress';

const BETWEEN = 'samples-new.arrows';

/** At every moment the manifest names samples that are whole and its own. */
async function replaceSamples(
  folder: string,
  old: Manifest,
  table: RawTable,
  textOptions: TextOptions,
): Promise<void> {
  const draft = mkdtempSync(join(folder, '.reparse-'));
  try {
    const durationS = toDataset(table).timeline?.timeS.at(-1) ?? null;
    const writer = new RecordingWriter(draft, {
      ...old,
      textOptions,
      durationS,
      parts: [],
      rows: 0,
    });
    writer.appendRows(table);
    await writer.close();
    const { manifest } = writer;
    const [part] = manifest.parts;
    copyFileSync(join(draft, part.file), join(folder, BETWEEN));
    writeManifest(folder, { ...manifest, parts: [{ ...part, file: BETWEEN }] });
    renameSync(join(draft, part.file), join(folder, part.file));
    writeManifest(folder, manifest);
    for (const file of [BETWEEN, ...old.parts.map((each) => each.file)])
      if (file !== part.file) rmSync(join(folder, file), { force: true });
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

/** Makes one port's samples anew from its raw bytes, which stay as they are. */
export async function reparse(
  { folder, port = 0, textOptions }: { folder: string; port?: number; textOptions: TextOptions },
  report: Report,
): Promise<void> {
  const own = portFolders(folder)[port];
  if (!own) throw new InputError('notFound', `The recording has no port ${port + 1}.`);
  const [old, before] = [readManifest(own), recordingHeaders(folder)];
  const table = await parseRaw(own, old, textOptions, step(report, 'Reading', 0, 0.8));
  report({ label: 'Storing', done: 0.8 });
  await replaceSamples(own, old, table, textOptions);
  const manifest = readManifest(folder);
  const settings = carrySettings(manifest.settings, before, recordingHeaders(folder));
  writeManifest(folder, { ...manifest, settings });
}
