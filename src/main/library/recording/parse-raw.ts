import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '#shared/base/problems/input-error';
import type { Manifest } from '#shared/data/recording-manifest';
import { parserFor } from '#shared/data/stream/parser-for';
import type { RawTable } from '#shared/data/table/raw-table';
import { TableBuilder } from '#shared/data/table/table-builder';
import type { TextOptions } from '#shared/data/text/line-format';
import { importFiles } from '../../importers/importers';
import { replayPieces } from './arrivals';
import { ARRIVALS_FILE, RAW_FILE, rawFile } from './recording-files';

/** The rows in a recording's raw bytes, as if they were arriving again. */
export async function parseRaw(
  folder: string,
  manifest: Manifest,
  textOptions: TextOptions,
  onProgress: (done: number) => void,
): Promise<RawTable> {
  const [raw, name] = [join(folder, RAW_FILE), `The recording "${manifest.name}"`];
  if (!existsSync(raw)) throw new InputError('notFound', `${name} has no raw bytes.`);
  if (!existsSync(join(folder, ARRIVALS_FILE))) {
    const { capture } = manifest;
    const names =
      capture.kind === 'import' ? [capture.fileName, ...(capture.joined ?? [])] : [name];
    const files = names.map((each, i) => ({ path: join(folder, rawFile(i)), name: each }));
    return importFiles(files, { ...textOptions, live: capture.kind === 'serial', onProgress });
  }
  const { size } = statSync(raw);
  const builder = new TableBuilder();
  const parser = parserFor(builder, textOptions);
  const reconnectsS: number[] = [];
  replayPieces(
    folder,
    ({ bytes, arrivalS, outage }) => {
      if (!outage) return parser.push(bytes, arrivalS);
      parser.resume();
      reconnectsS.push(arrivalS);
    },
    (bytes) => onProgress(bytes / size),
  );
  parser.end();
  const { source, rows, rejected, unrecognised } = parser;
  if (source && rows > 0)
    return builder.table({ ...source, ...(reconnectsS.length > 0 && { reconnectsS }) }, rejected);
  throw new InputError(
    'noRows',
    `${name} holds no rows in this format${unrecognised ? `; it has "${unrecognised.slice(0, 60)}"` : ''}. ` +
      (textOptions.frame
        ? 'Check the fields, byte order and checksum of the frame.'
        : 'The device may send binary frames.'),
    [{ set: 'frame' }],
  );
}
