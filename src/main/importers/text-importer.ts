import { isAscii } from 'node:buffer';
import { about, InputError } from '#shared/errors/input-error';
import { checkSize, LIMITS } from '#shared/table/limits';
import type { RawTable } from '#shared/table/raw-table';
import { TableBuilder } from '#shared/table/table-builder';
import type { Ascii } from '#shared/text/scan-rows';
import { detectEncoding, encodingDoubt } from '#shared/text/text-encoding';
import { TextParser } from '#shared/text/text-parser';
import { formatCount } from '#shared/units/format';
import type { ByteWatcher } from './file-bytes';
import type { ImportOptions } from './importer';

/** Gives the same bytes each time that it is called. */
export type OpenBytes = (watcher: ByteWatcher) => AsyncIterable<Buffer>;

/** Past any of these, the lines are counted first, so that too long a file is refused before it fills the memory. */
const LONG = { cells: 20e6, lines: 4e6, characters: 200e6 };

/** A chunk is made a string whole only once this many parts of it have been asked for. */
const MOST_PARTS = 100;

function asciiOf(bytes: Buffer): Ascii {
  let whole: string | undefined;
  let parts = 0;
  return {
    bytes,
    text(start, end) {
      if (++parts === MOST_PARTS) whole = bytes.toString('latin1');
      return whole?.slice(start, end) ?? bytes.toString('latin1', start, end);
    },
  };
}

export const textOf = (piece: string | Ascii): string =>
  typeof piece === 'string' ? piece : piece.text(0);

export async function* decoded(
  bytes: AsyncIterable<Buffer>,
  { name, encoding }: Pick<ImportOptions, 'name' | 'encoding'>,
  onDoubt?: (doubt: string) => void,
): AsyncGenerator<string | Ascii> {
  let whole = true;
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of bytes) {
    if (!decoder) {
      const found = encoding ?? detectEncoding(chunk);
      if (!found) {
        throw new InputError(
          `${name} is neither text nor a known kind of file. If it holds binary frames, describe them (--frame LAYOUT).`,
        );
      }
      const doubt = encoding ? null : encodingDoubt(chunk, found);
      if (doubt) onDoubt?.(doubt);
      decoder = new TextDecoder(found);
    }
    // The decoder may hold the start of a character, unless the chunk before was ASCII too.
    const ascii = isAscii(chunk) && !decoder.encoding.startsWith('utf-16');
    yield ascii && whole ? asciiOf(chunk) : decoder.decode(chunk, { stream: true });
    whole = ascii;
  }
}

function countByte(bytes: Buffer, byte: number): number {
  let count = 0;
  for (let i = 0; i < bytes.length; i++) if (bytes[i] === byte) count++;
  return count;
}

/** Calls `check` with the count so far, so that it can end the counting. */
async function countLines(open: OpenBytes, check: (lines: number) => void): Promise<number> {
  let lines = 0;
  let end: number | undefined;
  for await (const bytes of open({})) {
    end ??= bytes.includes('\n') ? 0x0a : 0x0d;
    if (bytes.includes(end)) check((lines += countByte(bytes, end)));
  }
  return lines + 1;
}

/** The table in some text. `measure` gives the rows to make room for, once the text proves long. */
export async function parseText(
  texts: AsyncIterable<string | Ascii>,
  options: ImportOptions,
  wasCut: () => boolean = () => false,
  measure?: (parser: TextParser) => Promise<number>,
  shareRead: () => number = () => 1,
): Promise<RawTable> {
  const { name, mostBytes = Infinity } = options;
  const builder = new TableBuilder();
  const parser = new TextParser(builder, options);
  let [length, pieces] = [0, 0];
  for await (const piece of texts) {
    const plain = typeof piece === 'string';
    about(name, () =>
      plain || options.live ? parser.push(textOf(piece)) : parser.pushAscii(piece),
    );
    if ((length += (plain ? piece : piece.bytes).length) >= mostBytes) break;
    // Room for all at once is quicker than growing. Memory that is never written costs nothing.
    if (++pieces === 2)
      builder.reserve(
        Math.min(
          (2 * parser.rows) / shareRead(),
          LONG.cells / (parser.source?.columns.length ?? 1),
        ) | 0,
      );
    const cells = parser.rows * (parser.source?.columns.length ?? 0);
    if (measure && (cells > LONG.cells || parser.lines > LONG.lines || length > LONG.characters)) {
      builder.reserve(await measure(parser));
      measure = undefined;
    }
  }
  const partial = length >= mostBytes;
  about(name, () => parser.end(partial || wasCut() || options.live));

  const { source, unrecognised } = parser;
  if (source && parser.rows > 0) return { ...builder.table(source, parser.rejected), partial };
  if (unrecognised === null) throw new InputError(`${name} is empty.`);
  throw new InputError(
    `${name} holds no rows of numbers; its last line is "${unrecognised.slice(0, 60)}". ` +
      'Each sample should be a line such as "1.5,2.5" or "ax:1.5 ay:2.5".',
  );
}

export async function readText(open: OpenBytes, options: ImportOptions): Promise<RawTable> {
  const { name } = options;
  const warnings: string[] = [];
  let cut = false;
  let share = 1;
  const bytes = open({
    onProgress: (done) => ((share = done), options.onProgress?.(done)),
    onCut: () => (cut = true),
  });
  const measure = async ({ rows, lines, source }: TextParser): Promise<number> => {
    // A header's few lines must not make the share fall short of one.
    const dense = Math.min(1, (rows + LIMITS.linesBeforeData) / lines);
    const check = (count: number): void => {
      if (count > LIMITS.lines)
        throw new InputError(
          `There are more than ${formatCount(LIMITS.lines)} lines. Split the file.`,
        );
      checkSize(Math.floor(dense * count) - (lines - rows), source?.columns.length ?? 1);
    };
    return Math.ceil(dense * (await countLines(open, (count) => about(name, () => check(count)))));
  };
  const texts = decoded(bytes, options, (doubt) => warnings.push(doubt));
  const table = await parseText(
    texts,
    options,
    () => cut,
    measure,
    () => share,
  );
  if (cut) warnings.push('The gzip file ends early. The rows before the cut were read.');
  table.source.warnings.push(...warnings);
  return table;
}
