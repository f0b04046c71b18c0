import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { formatCount } from '#shared/base/format';
import { sum } from '#shared/base/numerics/statistics';
import { about, InputError } from '#shared/base/problems/input-error';
import { warning } from '#shared/base/problems/problem';
import { joinPorts, portHeaders } from '#shared/data/joining/join-ports';
import { applyOptions, type ReadOptions } from '#shared/data/reading/read-options';
import type { Manifest } from '#shared/data/recording-manifest';
import type { RawTable, Source } from '#shared/data/table/raw-table';
import type { TextOptions } from '#shared/data/text/line-format';
import { fileError } from '../../files/file-errors';
import { parseRaw } from './parse-raw';
import { RAW_FILE, readManifest } from './recording-files';
import { storedRows } from './stored-rows';

type OnProgress = (done: number) => void;

/** All the samples that reached the disk, however the recording ended. With `reparse`, from its raw bytes. */
export async function readRecording(
  folder: string,
  manifest: Manifest,
  onProgress: OnProgress,
  reparse?: TextOptions,
  options: ReadOptions = {},
): Promise<RawTable> {
  const { otherPorts = [], markers, name } = manifest;
  const alone = otherPorts.length === 0;
  const tables = [await readPort(folder, manifest, onProgress, alone, reparse)];
  for (const port of otherPorts) {
    const own = join(folder, port);
    tables.push(await readPort(own, readManifest(own), onProgress, false));
  }
  const headers = portHeaders(tables.map((each) => each?.source ?? null));
  const { time } =
    alone || !options.time
      ? manifest.settings
      : about(name, () => applyOptions(headers, manifest.settings, options));
  const table = joinPorts(tables, time);
  if (!table) throw new InputError('noRows', `The recording "${name}" holds no data.`);
  if (!manifest.closed)
    table.source.problems.push(
      warning(
        'cutShort',
        'This recording is still running or was cut short. All that reached the disk was read.',
      ),
    );
  return { ...table, markers };
}

/** One bad port of several must not keep the others from being read. */
async function readPort(
  folder: string,
  manifest: Manifest,
  onProgress: OnProgress,
  alone: boolean,
  reparse?: TextOptions,
): Promise<RawTable | null> {
  const { source, textOptions } = manifest;
  const table = source && !reparse && readParts(folder, manifest, source, onProgress);
  if (table && table.rows > 0) return table;
  // It may have ended before its format was known, and then the raw bytes are all there is.
  if (!existsSync(join(folder, RAW_FILE))) return null;
  return parseRaw(folder, manifest, reparse ?? textOptions, onProgress).catch((error: unknown) => {
    if (alone || reparse || !(error instanceof InputError)) throw error;
    return null;
  });
}

function readParts(
  folder: string,
  manifest: Manifest,
  source: Source,
  onProgress: OnProgress,
): RawTable {
  const sizeOf = (path: string): number => {
    try {
      return statSync(path).size;
    } catch (error) {
      throw fileError(error, 'read', path);
    }
  };
  const bytes = sum(manifest.parts.map(({ file }) => sizeOf(join(folder, file))));

  let rows = 0;
  let capacity = manifest.rows;
  const timed = manifest.parts.every(({ hasArrival }) => hasArrival);
  // A last column is for the times of arrival.
  let columns: Float64Array[] = Array.from(
    { length: source.columns.length + Number(timed) },
    () => new Float64Array(),
  );
  const makeRoom = (needed: number): void => {
    if (needed <= columns[0].length) return;
    const roomy = Math.min(Math.max(capacity, needed > capacity ? 1.1 * needed : 0), bytes / 8);
    capacity = Math.max(needed, roomy) | 0;
    columns = columns.map((column) => {
      const larger = new Float64Array(capacity);
      larger.set(column);
      return larger;
    });
  };
  const damage: RawTable['damage'] = [];
  for (const part of manifest.parts) {
    for (const { values, arrivalS, damagedLines, end } of storedRows(folder, part, source)) {
      makeRoom(rows + damagedLines.length);
      const given = [...values, arrivalS];
      columns.forEach((column, i) => {
        if (given[i]) column.set(given[i], rows);
        else column.fill(NaN, rows, rows + damagedLines.length);
      });
      for (let row = 0; row < damagedLines.length; row++)
        if (damagedLines[row] > 0) damage.push([rows + row, damagedLines[row]]);
      rows += damagedLines.length;
      onProgress(end / bytes);
    }
  }

  const problems = [...source.problems];
  if (rows < manifest.rows) {
    const gone = formatCount(manifest.rows - rows, 'row');
    problems.push(
      warning('damagedSamples', `${gone} that were written are gone from the samples file.`, [
        { set: 'reparse' },
      ]),
    );
  }
  const values = columns.map((column) => column.subarray(0, rows));
  const arrivalS = timed ? (values.pop() ?? null) : null;
  return {
    source: { ...source, problems },
    rows,
    values,
    arrivalS,
    damage,
    rejected: manifest.rejected,
  };
}
