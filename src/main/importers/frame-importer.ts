import { InputError } from '#shared/base/problems/input-error';
import { parserFor } from '#shared/data/stream/parser-for';
import type { RawTable } from '#shared/data/table/raw-table';
import { TableBuilder } from '#shared/data/table/table-builder';
import { fileBytes } from './file-bytes';
import type { ImportOptions } from './importer';

/** For a file whose layout was given or recognised. */
export async function readFrames(path: string, options: ImportOptions): Promise<RawTable> {
  const { name, mostBytes = Infinity } = options;
  const builder = new TableBuilder();
  const parser = parserFor(builder, options);
  let length = 0;
  for await (const bytes of fileBytes(path, name, options)) {
    parser.push(bytes);
    if ((length += bytes.length) >= mostBytes) break;
  }
  parser.end();
  if (parser.source)
    return { ...builder.table(parser.source, parser.rejected), partial: length >= mostBytes };
  throw new InputError(
    'noRows',
    `${name} holds no frame of this layout; it starts with ${parser.unrecognised ?? 'less than one frame'}.`,
  );
}
