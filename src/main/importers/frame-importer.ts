import { InputError } from '#shared/errors/input-error';
import { streamParser } from '#shared/stream/stream-parser';
import type { RawTable } from '#shared/table/raw-table';
import { TableBuilder } from '#shared/table/table-builder';
import { fileBytes } from './file-bytes';
import type { ImportOptions } from './importer';

/** Binary frames cannot be recognised, so this reads only files whose layout was given. */
export async function readFrames(path: string, options: ImportOptions): Promise<RawTable> {
  const { name, mostBytes = Infinity } = options;
  const builder = new TableBuilder();
  const parser = streamParser(builder, options);
  let length = 0;
  for await (const bytes of fileBytes(path, name, options)) {
    parser.push(bytes);
    if ((length += bytes.length) >= mostBytes) break;
  }
  parser.end();
  if (parser.source)
    return { ...builder.table(parser.source, parser.rejected), partial: length >= mostBytes };
  throw new InputError(
    `${name} holds no frame of this layout; it starts with ${parser.unrecognised ?? 'less than one frame'}.`,
  );
}
