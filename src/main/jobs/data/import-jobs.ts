import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ImportPreview } from '#shared/api/results';
import { InputError, problemOf } from '#shared/base/problems/input-error';
import { envelope } from '#shared/data/dataset/envelope';
import { summarise } from '#shared/data/summary/summary';
import type { ReadSettings } from '#shared/data/meaning/settings';
import { applyOptions, type ReadOptions } from '#shared/data/reading/read-options';
import { toDataset } from '#shared/data/reading/to-dataset';
import { newManifest, type Manifest } from '#shared/data/recording-manifest';
import { TextParser } from '#shared/data/stream/text-parser';
import { ChoiceError } from '#shared/data/table/choice';
import { headersOf, type RawTable } from '#shared/data/table/raw-table';
import { TableBuilder } from '#shared/data/table/table-builder';
import type { TextOptions } from '#shared/data/text/line-format';
import { DEVICES, type DeviceName } from '#shared/model/simulation/devices/device-names';
import { decoded, textOf } from '../../importers/decoded-text';
import { fileBytes } from '../../importers/file-bytes';
import { afterJoining, importFiles, type NamedFile } from '../../importers/importers';
import { rawFile } from '../../library/recording/recording-files';
import { RecordingWriter } from '../../library/recording/recording-writer';
import { step, type Report } from '../progress';

interface Reading {
  /** Several are joined. */
  files: NamedFile[];
  textOptions: TextOptions;
  settings: ReadSettings;
}

const PREVIEW_BYTES = 1_000_000;
const PREVIEW_LINES = 12;
const PREVIEW_ROWS = 5;

/** None for a file that is not text. */
async function firstLines({ path, name }: NamedFile, { encoding }: TextOptions): Promise<string[]> {
  try {
    for await (const piece of decoded(fileBytes(path, name), { name, encoding })) {
      const text = textOf(piece);
      const lines = text.split(/\r\n?|\n/, PREVIEW_LINES).map((line) => line.slice(0, 200));
      return text.slice(0, 10_000).includes('\0') || text.startsWith('#ROSBAG') ? [] : lines;
    }
  } catch {
    // The importer says what is wrong with it.
  }
  return [];
}

export async function preview(
  { files, textOptions, settings }: Reading,
  report: Report,
): Promise<ImportPreview> {
  const lines = await firstLines(files[0], textOptions);
  try {
    const onProgress = step(report, 'Reading');
    const table = await importFiles(files, {
      ...textOptions,
      mostBytes: PREVIEW_BYTES,
      onProgress,
    });
    const {
      partial = false,
      source: { choice = null },
    } = table;
    const dataset = toDataset(table, settings);
    const head = envelope({ ...dataset, timeline: null }, { toS: PREVIEW_ROWS }, PREVIEW_ROWS);
    return {
      lines,
      summary: summarise(dataset),
      problem: null,
      refusal: null,
      head,
      partial,
      choice,
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const choice = error instanceof ChoiceError ? error.choice : null;
    return {
      lines,
      summary: null,
      problem: error.message,
      refusal: problemOf(error),
      head: null,
      partial: false,
      choice,
    };
  }
}

async function store(writer: RecordingWriter, table: RawTable): Promise<void> {
  writer.manifest.durationS =
    toDataset(table, writer.manifest.settings).timeline?.timeS.at(-1) ?? null;
  writer.appendRows(table);
  await writer.close();
}

/** Makes a recording of files, which are themselves kept as its raw bytes. */
export async function importRecording(
  {
    files,
    textOptions,
    settings,
    name,
    folder,
    options = {},
  }: Reading & { name: string; folder: string; options?: ReadOptions },
  report: Report,
): Promise<void> {
  const onProgress = step(report, 'Reading', 0, 0.8);
  const table = await importFiles(files, { ...textOptions, onProgress }, options.time);
  report({ label: 'Storing', done: 0.8 });
  const [fileName, ...joined] = files.map((file) => file.name);
  const manifest: Manifest = {
    ...newManifest(name, { kind: 'import', fileName, ...(joined.length > 0 && { joined }) }),
    textOptions,
    settings: applyOptions(headersOf(table.source), settings, afterJoining(files, options)),
  };
  const writer = new RecordingWriter(folder, manifest);
  files.forEach(({ path }, i) => copyFileSync(path, join(folder, rawFile(i))));
  await store(writer, table);
}

/** A simulated device at full speed, through the same parser as a port's bytes. */
export async function simulateExample(
  {
    name,
    folder,
    seed,
    device,
  }: { name: string; folder: string; seed: number; device: DeviceName },
  report: Report,
): Promise<void> {
  const { SIMULATORS } = await import('#shared/model/simulation/devices/devices');
  const { exampleS, name: deviceName } = DEVICES[device];
  const writer = new RecordingWriter(
    folder,
    newManifest(name, { kind: 'simulated', device: deviceName }),
  );
  const builder = new TableBuilder();
  const parser = new TextParser(builder);
  const { header, rateHz, next } = SIMULATORS[device](seed);
  for (let seconds = 0; seconds < exampleS; seconds += 60) {
    const periods = Math.min(60, exampleS - seconds) * rateHz;
    const text = (seconds === 0 ? header : '') + Array.from({ length: periods }, next).join('');
    writer.appendRaw(Buffer.from(text));
    parser.push(text);
    report({ label: 'Simulating', done: seconds / exampleS });
  }
  parser.end();
  // Its period is known, so nothing is assumed of its times.
  if (parser.source)
    await store(writer, builder.table({ ...parser.source, problems: [] }, parser.rejected));
}
