import { basename } from 'node:path';
import { about } from '#shared/errors/input-error';
import type { RunOrigin } from '#shared/profile/origin';
import type { Manifest } from '#shared/stored/recording-manifest';
import { toDataset, type Dataset } from '#shared/table/dataset';
import { carrySettings } from '#shared/table/carry-settings';
import { headersOf } from '#shared/table/raw-table';
import { applyOptions, type ReadOptions } from '#shared/table/read-options';
import type { ReadSettings, Span } from '#shared/table/settings';
import { selectSpan } from '#shared/table/spans';
import type { TextOptions } from '#shared/text/line-format';
import { dataFile, recordingFolder } from '../importers/data-file';
import { afterJoining, importFiles } from '../importers/importers';
import { readManifest, recordingHeaders } from '../library/recording-files';
import { readRecording } from '../library/recording-reader';

/** A recording or a file, and how to read it. */
export interface DataRequest {
  path: string;
  /** Further files, to be joined to the first. */
  joined?: string[];
  textOptions?: TextOptions;
  /** These take the place of a recording's own settings. */
  options?: ReadOptions;
  span?: Span;
}

export interface LoadedData {
  name: string;
  dataset: Dataset;
  settings: ReadSettings;
  manifest: Manifest | null;
}

export async function loadData(
  { path, joined = [], textOptions = {}, options = {}, span }: DataRequest,
  onProgress: (done: number) => void,
): Promise<LoadedData> {
  const paths = [path, ...joined];
  const folder = joined.length > 0 ? null : recordingFolder(path);
  const manifest = folder ? readManifest(folder) : null;
  const name = manifest?.name ?? path;
  const reparse = Object.values(textOptions).some(Boolean) ? textOptions : undefined;
  const table =
    folder && manifest
      ? await readRecording(folder, manifest, onProgress, reparse, options)
      : await importFiles(
          paths.map((each) => ({ path: dataFile(each), name: each })),
          { ...textOptions, onProgress },
          options.time,
        );
  return about(name, () => {
    const headers = headersOf(table.source);
    const stored = manifest?.settings ?? {};
    const own =
      folder && reparse ? carrySettings(stored, recordingHeaders(folder), headers) : stored;
    const settings = applyOptions(headers, own, afterJoining(paths, options));
    return { name, manifest, settings, dataset: selectSpan(toDataset(table, settings), span) };
  });
}

/** What a profile keeps of the data that a value came from. */
export function runOrigin(
  { name, dataset, settings, manifest }: LoadedData,
  { span = {} }: DataRequest,
): RunOrigin {
  const timeS = dataset.timeline?.timeS ?? [0];
  return {
    name: manifest ? name : basename(name),
    simulated: manifest?.capture.kind === 'simulated',
    rows: dataset.rows,
    durationS: timeS[timeS.length - 1] - timeS[0],
    span,
    settings,
  };
}
