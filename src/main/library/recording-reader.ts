import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '#shared/errors/input-error';
import type { Manifest } from '#shared/stored/recording-manifest';
import type { RawTable, Source } from '#shared/table/raw-table';
import { formatCount } from '#shared/units/format';
import { errorCode, fileError } from '../files/file-errors';
import { importFile } from '../importers/importers';
import { readBatches } from './arrow-stream';
import { RAW_FILE, storedColumns } from './recording-files';

type OnProgress = (done: number) => void;

/** All the samples that reached the disk, however the recording ended. */
export async function readRecording(
  folder: string,
  manifest: Manifest,
  onProgress: OnProgress,
): Promise<RawTable> {
  const table = manifest.source && readParts(folder, manifest, manifest.source, onProgress);
  if (table?.rows) return table;
  // It ended before its format was known, so the raw bytes are all there is.
  const raw = join(folder, RAW_FILE);
  if (!existsSync(raw)) throw new InputError(`The recording "${manifest.name}" holds no data.`);
  return importFile(raw, {
    ...manifest.textOptions,
    name: `The recording "${manifest.name}"`,
    live: true,
  });
}

function readParts(
  folder: string,
  manifest: Manifest,
  source: Source,
  onProgress: OnProgress,
): RawTable {
  const stored = storedColumns(source);
  const parts = manifest.parts.map((part) => {
    const path = join(folder, part.file);
    try {
      return { ...part, path, size: statSync(path).size };
    } catch (error) {
      throw fileError(error, 'read', path);
    }
  });
  const bytes = parts.reduce((total, { size }) => total + size, 0);

  let rows = 0;
  let capacity = manifest.rows;
  // The last column is for the times of arrival.
  let columns: Float64Array[] = Array.from(
    { length: source.columns.length + 1 },
    () => new Float64Array(),
  );
  const makeRoom = (needed: number): void => {
    if (needed <= columns[0].length) return;
    capacity = Math.min(Math.max(capacity, needed > capacity ? 1.1 * needed : 0), bytes / 8) | 0;
    columns = columns.map((column) => {
      const larger = new Float64Array(capacity).fill(NaN);
      larger.set(column);
      return larger;
    });
  };
  const damage: RawTable['damage'] = [];
  for (const { path, hasArrival } of parts) {
    try {
      readBatches(path, ({ children, numRows }, bytesRead) => {
        makeRoom(rows + numRows);
        const samples = children.length - (hasArrival ? 2 : 1);
        children.forEach((child, field) => {
          const values = child.toArray() as Float64Array;
          if (field < samples) columns[stored[field]].set(values, rows);
          else if (field < children.length - 1) columns[source.columns.length].set(values, rows);
          else values.forEach((lines, row) => lines > 0 && damage.push([rows + row, lines]));
        });
        rows += numRows;
        onProgress(bytesRead / bytes);
      });
    } catch (error) {
      if (errorCode(error)) throw fileError(error, 'read', path);
      throw new InputError(
        `${path} is damaged. Import ${RAW_FILE}, beside it, to read the recording again.`,
      );
    }
  }

  const warnings = [...source.warnings];
  if (!manifest.closed) {
    warnings.push(
      'This recording is still running or was cut short. All that reached the disk was read.',
    );
  }
  if (rows < manifest.rows) {
    warnings.push(
      `${formatCount(manifest.rows - rows, 'row')} that were written are gone from the samples file. ` +
        `Import ${RAW_FILE}, beside it, to read the recording again.`,
    );
  }
  const values = columns.map((column) => column.subarray(0, rows));
  const arrivals = values.pop();
  const arrivalS = arrivals && parts.every(({ hasArrival }) => hasArrival) ? arrivals : null;
  return {
    source: { ...source, warnings },
    rows,
    values,
    arrivalS,
    damage,
    rejected: manifest.rejected,
  };
}
