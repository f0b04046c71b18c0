import { parse } from 'node:path';
import { InputError } from '#shared/base/problems/input-error';
import { withPhoneUnits } from '#shared/data/devices/phones';
import { joinLogs, type Log } from '#shared/data/joining/join-logs';
import type { ReadOptions } from '#shared/data/reading/read-options';
import { recogniseFrames } from '#shared/data/stream/known-frames';
import { LIMITS } from '#shared/data/table/limits';
import type { RawTable } from '#shared/data/table/raw-table';
import { fileError } from '../files/file-errors';
import { fileBytes, isGzipFile } from './file-bytes';
import { readFrames } from './frame-importer';
import { asDamage, type Importer, type ImportOptions } from './importer';
import { readText } from './text-importer';

interface BinaryFormat {
  /** Of the first bytes as Latin-1, after any gzip is undone. Extensions are often wrong. */
  start: RegExp;
  kind: string;
  load(): Promise<{ read: Importer }>;
  /** It is read from front to back, so it may be gzipped. */
  streams?: boolean;
}

const IMPORTERS: BinaryFormat[] = [
  { start: /^PK\p{Cc}{2}/u, kind: 'a workbook or zip archive', load: () => import('./zip/zip') },
  { start: /^MATLAB 5\.0/, kind: 'a MATLAB file', load: () => import('./arrays/matlab') },
  { start: /^MATLAB 7\.3/, kind: 'a MATLAB file', load: () => import('./arrays/hdf5') },
  { start: /^.HDF\r\n/s, kind: 'an HDF5 file', load: () => import('./arrays/hdf5') },
  { start: /^.NUMPY\p{Cc}/su, kind: 'a NumPy file', load: () => import('./arrays/numpy') },
  { start: /^ULog\p{Cc}{2}5/u, kind: 'a ULog file', load: () => import('./flight/ulog') },
  {
    start: /^(?:ï»¿)?FMT, ?\d+, ?\d+,/,
    kind: 'an ArduPilot log',
    load: () => import('./flight/ardupilot'),
    streams: true,
  },
  { start: /^#ROSBAG V2/, kind: 'a ROS bag', load: () => import('./ros/ros1-bag') },
  { start: /^SQLite format/, kind: 'a database', load: () => import('./ros/ros2-bag') },
  { start: /^.MCAP0/, kind: 'an MCAP file', load: () => import('./ros/mcap'), streams: true },
  { start: /^(?:ARROW1|ÿÿÿÿ..\0\0)/s, kind: 'an Arrow file', load: () => import('./arrow') },
];

const REFUSED: [start: RegExp, kind: string, mend: string][] = [
  [/^£\p{Cc}{3}YFMT/u, "ArduPilot's binary log", 'Convert it to a text .log in Mission Planner.'],
  [/^(?:# Created by Octave|Octave-1-)/, "in Octave's own format", 'Save it with "save -v7".'],
  [/^ÐÏ.à¡±/s, 'an old .xls workbook, or one with a password', 'Save it as .xlsx or CSV.'],
  [/^#ROS(?:BAG|RECORD) V1/, 'a ROS bag of version 1', 'Convert it with "rosbag fix".'],
  [
    /^(?:\(µ\/ý|BZh\d1AY|ý7zXZ|7z¼¯|Rar!\p{Cc})/u,
    'compressed, and not by gzip',
    'Unpack it first.',
  ],

  [/^TDSm/, 'a LabVIEW TDMS file', 'Save it as .lvm or CSV.'],
  [/^PAR1\p{Cc}/u, 'a Parquet file', 'Save it as Arrow or CSV.'],
];

async function readByContent(path: string, options: ImportOptions): Promise<RawTable> {
  const { name } = options;
  for await (const head of fileBytes(path, name)) {
    const start = head.toString('latin1', 0, 32);
    const [, refused, mend] = REFUSED.find(([pattern]) => pattern.test(start)) ?? [];
    if (refused)
      throw new InputError(
        'unsupportedFormat',
        `${name} is ${refused}, which cannot be read. ${mend}`,
      );
    const format = IMPORTERS.find((each) => each.start.test(start));
    const frame = format ? undefined : recogniseFrames(head);
    if (frame) return readFrames(path, { ...options, frame });
    if (!format)
      return withPhoneUnits(
        await readText((watcher) => fileBytes(path, name, watcher), options),
        name,
      );
    if (!format.streams && (await isGzipFile(path)))
      throw new InputError(
        'unsupportedFormat',
        `${name} is ${format.kind} inside a gzip file. Unzip it first.`,
      );
    const { read } = await format.load();
    return read(path, options).catch((error: unknown) => {
      throw asDamage(error, name, format.kind);
    });
  }
  throw new InputError('noRows', `${name} is empty.`);
}

export async function importFile(path: string, options: ImportOptions): Promise<RawTable> {
  try {
    return await (options.frame ? readFrames : readByContent)(path, options);
  } catch (error) {
    throw fileError(error, 'read', options.name);
  }
}

export interface NamedFile {
  path: string;
  name: string;
}

/** Several files are joined by their stamps. `time` names the time column of each. */
export async function importFiles(
  files: readonly NamedFile[],
  options: Omit<ImportOptions, 'name'>,
  time?: ReadOptions['time'],
): Promise<RawTable> {
  if (files.length === 1) return importFile(files[0].path, { ...options, name: files[0].name });
  if (files.length > LIMITS.logs)
    throw new InputError('limit', `At most ${LIMITS.logs} files can be joined.`);
  const logs: Log[] = [];
  for (const [i, { path, name }] of files.entries()) {
    const onProgress = (done: number): void => options.onProgress?.((i + done) / files.length);
    // Whole, even for a preview: the starts alone may not overlap.
    const table = await importFile(path, { ...options, name, onProgress, mostBytes: Infinity });
    logs.push({ label: parse(name.replace(/\.gz$/, '')).name, table });
  }
  return joinLogs(logs, time);
}

/** The time column was each file's own, and the joined table has one in its place. */
export const afterJoining = (files: readonly unknown[], options: ReadOptions): ReadOptions =>
  files.length > 1 ? { ...options, time: undefined } : options;
