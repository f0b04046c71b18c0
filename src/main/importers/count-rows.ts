import { formatCount } from '#shared/base/format';
import { about, InputError } from '#shared/base/problems/input-error';
import type { TextParser } from '#shared/data/stream/text-parser';
import { checkSize, LIMITS } from '#shared/data/table/limits';

const LOW_BITS = 0x7f7f7f7f;
const EACH_BYTE = 0x01010101;

/** Four at a time: a byte that matches becomes zero, and only then is its top bit left set. */
export function countByte(bytes: Buffer, byte: number): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const whole = bytes.length & ~3;
  let count = bytes.subarray(whole).filter((each) => each === byte).length;
  for (let i = 0; i < whole; i += 4) {
    const word = view.getInt32(i, true) ^ Math.imul(byte, EACH_BYTE);
    const found = ~(((word & LOW_BITS) + LOW_BITS) | word | LOW_BITS);
    count += Math.imul(found >>> 7, EACH_BYTE) >>> 24;
  }
  return count;
}

/** About how many rows a whole text has, judging by what `parser` has read of it. It refuses too many as soon as it meets them. */
export async function countRows(
  chunks: AsyncIterable<Buffer>,
  { rows, lines, source }: TextParser,
  name: string,
): Promise<number> {
  // A header's few lines must not make the share fall short of one.
  const share = Math.min(1, (rows + LIMITS.linesBeforeData) / lines);
  let count = 1;
  let end: number | undefined;
  for await (const bytes of chunks) {
    end ??= bytes.includes('\n') ? 0x0a : 0x0d;
    if (bytes.includes(end)) count += countByte(bytes, end);
    if (count > LIMITS.lines)
      throw new InputError(
        'limit',
        `${name} has more than ${formatCount(LIMITS.lines)} lines. Split the file.`,
      );
    about(name, () =>
      checkSize(Math.floor(share * (count - 1)) - (lines - rows), source?.columns.length ?? 1),
    );
  }
  return Math.ceil(share * count);
}
