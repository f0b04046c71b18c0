import { about, InputError } from '#shared/errors/input-error';
import { checkSize, LIMITS } from '#shared/table/limits';
import type { RawTable } from '#shared/table/raw-table';
import { TableBuilder } from '#shared/table/table-builder';
import { detectEncoding, encodingDoubt } from '#shared/text/text-encoding';
import { TextParser } from '#shared/text/text-parser';
import { formatCount } from '#shared/units/format';
import type { ByteWatcher } from './file-bytes';
import type { ImportOptions } from './importer';

/** Gives the same bytes each time that it is called. */
export type OpenBytes = (watcher: ByteWatcher) => AsyncIterable<Buffer>;

/** Past any of these, the lines are counted first, so that too long a file is refused before it fills the memory. */
const LONG = { cells: 20e6, lines: 4e6, characters: 200e6 };

export async function* decoded(
  bytes: AsyncIterable<Buffer>,
  { name, encoding }: Pick<ImportOptions, 'name' | 'encoding'>,
  onDoubt?: (doubt: string) => void,
): AsyncGenerator<string> {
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
    yield decoder.decode(chunk, { stream: true });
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
  texts: AsyncIterable<string>,
  options: ImportOptions,
  wasCut: () => boolean = () => false,
  measure?: (parser: TextParser) => Promise<number>,
): Promise<RawTable> {
  const { name, mostBytes = Infinity } = options;
  const builder = new TableBuilder();
  const parser = new TextParser(builder, options);
  let length = 0;
  for await (const text of texts) {
    about(name, () => parser.push(text));
    if ((length += text.length) >= mostBytes) break;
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
  const { name, onProgress } = options;
  const warnings: string[] = [];
  let cut = false;
  const bytes = open({ onProgress, onCut: () => (cut = true) });
  const measure = async ({ rows, lines, source }: TextParser): Promise<number> => {
    // A header's few lines must not make the share fall short of one.
    const share = Math.min(1, (rows + LIMITS.linesBeforeData) / lines);
    const check = (count: number): void => {
      if (count > LIMITS.lines)
        throw new InputError(
          `There are more than ${formatCount(LIMITS.lines)} lines. Split the file.`,
        );
      checkSize(Math.floor(share * count) - (lines - rows), source?.columns.length ?? 1);
    };
    return Math.ceil(share * (await countLines(open, (count) => about(name, () => check(count)))));
  };
  const texts = decoded(bytes, options, (doubt) => warnings.push(doubt));
  const table = await parseText(texts, options, () => cut, measure);
  if (cut) warnings.push('The gzip file ends early. The rows before the cut were read.');
  table.source.warnings.push(...warnings);
  return table;
}
