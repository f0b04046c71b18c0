import { InputError } from '#shared/errors/input-error';
import type { RawTable } from '#shared/table/raw-table';
import { fileError } from '../files/file-errors';
import { fileBytes } from './file-bytes';
import { readFrames } from './frame-importer';
import type { Importer, ImportOptions } from './importer';
import { textImporter } from './text-importer';

const IMPORTERS: Importer[] = [textImporter];

/** Formats that are known by their first bytes but have no importer. */
const UNSUPPORTED: [start: RegExp, kind: string][] = [
  [/^PK\p{Cc}{2}/u, 'a workbook or zip archive'],
  [/^MATLAB \d/, 'a MATLAB file'],
  [/^#ROSBAG/, 'a ROS bag'],
  [/^SQLite format/, 'a database or ROS 2 bag'],
  [/^.MCAP/, 'an MCAP file'],
];

export async function importFile(path: string, options: ImportOptions): Promise<RawTable> {
  const { name } = options;
  try {
    if (options.frame) return await readFrames(path, options);
    for await (const head of fileBytes(path, name)) {
      const start = head.toString('latin1', 0, 20);
      const kind = UNSUPPORTED.find(([pattern]) => pattern.test(start))?.[1];
      const importer = kind ? undefined : IMPORTERS.find(({ recognises }) => recognises(head));
      if (importer) return await importer.read(path, options);
      throw new InputError(
        `${name} is ${kind ?? 'not a text log'}, and Sensorbench reads text logs only. Save it as CSV.`,
      );
    }
    throw new InputError(`${name} is empty.`);
  } catch (error) {
    throw fileError(error, 'read', name);
  }
}
