import { basename } from 'node:path';
import { about } from '#shared/base/problems/input-error';
import type { Dataset } from '#shared/data/dataset/dataset';
import { selectSpan } from '#shared/data/dataset/spans';
import { carrySettings } from '#shared/data/meaning/carry-settings';
import type { ReadSettings, Span } from '#shared/data/meaning/settings';
import { applyOptions, type ReadOptions } from '#shared/data/reading/read-options';
import { toDataset } from '#shared/data/reading/to-dataset';
import type { Manifest } from '#shared/data/recording-manifest';
import { headersOf } from '#shared/data/table/raw-table';
import type { TextOptions } from '#shared/data/text/line-format';
import type { RunOrigin } from '#shared/profile/origin';
import { afterJoining, importFiles } from '../../importers/importers';
import { dataFile, recordingFolder } from '../../library/data-file';
import { readManifest, recordingHeaders } from '../../library/recording/recording-files';
import { readRecording } from '../../library/recording/recording-reader';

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
