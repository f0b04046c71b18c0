import { isAscii } from 'node:buffer';
import { InputError } from '#shared/base/problems/input-error';
import type { Problem } from '#shared/base/problems/problem';
import type { Ascii } from '#shared/data/text/scan-rows';
import { detectEncoding, encodingDoubt } from '#shared/data/text/text-encoding';
import type { ImportOptions } from './importer';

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
  onDoubt?: (doubt: Problem) => void,
): AsyncGenerator<string | Ascii> {
  let whole = true;
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of bytes) {
    if (!decoder) {
      const found = encoding ?? detectEncoding(chunk);
      if (!found) {
        throw new InputError('unknownFormat', `${name} is neither text nor a known kind of file.`, [
          { set: 'frame' },
        ]);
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
