import { about, InputError } from '#shared/base/problems/input-error';
import { warning, type Problem } from '#shared/base/problems/problem';
import { TextParser } from '#shared/data/stream/text-parser';
import type { RawTable } from '#shared/data/table/raw-table';
import { TableBuilder } from '#shared/data/table/table-builder';
import type { Ascii } from '#shared/data/text/scan-rows';
import { countRows } from './count-rows';
import { decoded, textOf } from './decoded-text';
import type { ByteWatcher } from './file-bytes';
import type { ImportOptions } from './importer';

/** Gives the same bytes each time that it is called. */
export type OpenBytes = (watcher: ByteWatcher) => AsyncIterable<Buffer>;

/** What is known of the file that a text is being read from. */
interface Reading {
  open: OpenBytes;
  /** The share of it so far. */
  done: number;
  cut: boolean;
}

/** Past any of these, the lines are counted first, so that too long a file is refused before it fills the memory. */
const LONG = { cells: 20e6, lines: 4e6, characters: 200e6 };

export async function parseText(
  texts: AsyncIterable<string | Ascii>,
  options: ImportOptions,
  file?: Reading,
): Promise<RawTable> {
  const { name, live, mostBytes = Infinity } = options;
  const builder = new TableBuilder();
  const parser = new TextParser(builder, options);
  let [length, pieces, counted] = [0, 0, false];
  for await (const piece of texts) {
    const plain = typeof piece === 'string';
    about(name, () => (plain || live ? parser.push(textOf(piece)) : parser.pushAscii(piece)));
    if ((length += (plain ? piece : piece.bytes).length) >= mostBytes) break;
    if (!file || counted) continue;
    const width = parser.source?.columns.length ?? 1;
    // Room for all at once is quicker than growing, and memory that is never written costs nothing.
    if (++pieces === 2)
      builder.reserve(Math.floor(Math.min((2 * parser.rows) / file.done, LONG.cells / width)) || 0);
    counted =
      parser.rows * width > LONG.cells || parser.lines > LONG.lines || length > LONG.characters;
    if (counted) builder.reserve(await countRows(file.open({}), parser, name));
  }
  const partial = length >= mostBytes;
  about(name, () => parser.end(partial || file?.cut || live));

  const { source, unrecognised } = parser;
  if (source && parser.rows > 0) return { ...builder.table(source, parser.rejected), partial };
  if (unrecognised === null) throw new InputError('noRows', `${name} is empty.`);
  throw new InputError(
    'noRows',
    `${name} holds no rows of numbers; its last line is "${unrecognised.slice(0, 60)}". ` +
      'Each sample should be a line such as "1.5,2.5" or "ax:1.5 ay:2.5".',
  );
}

export async function readText(open: OpenBytes, options: ImportOptions): Promise<RawTable> {
  const problems: Problem[] = [];
  const file: Reading = { open, done: 1, cut: false };
  const bytes = open({
    onProgress(done) {
      file.done = done;
      options.onProgress?.(done);
    },
    onCut: () => (file.cut = true),
  });
  const texts = decoded(bytes, options, (doubt) => problems.push(doubt));
  const table = await parseText(texts, options, file);
  if (!options.base && table.source.problems.some(({ kind }) => kind === 'lateHexadecimal'))
    return readText(open, { ...options, base: '16' });
  if (file.cut)
    problems.push(
      warning('cutShort', 'The gzip file ends early. The rows before the cut were read.'),
    );
  table.source.problems.push(...problems);
  return table;
}
