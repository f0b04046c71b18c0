import { about, InputError } from '#shared/errors/input-error';
import { TableBuilder } from '#shared/table/table-builder';
import { TextParser } from '#shared/text/text-parser';
import { fileBytes, type ByteWatcher } from './file-bytes';
import type { Importer } from './importer';
import { detectEncoding } from '#shared/text/text-encoding';

export async function* fileText(
  path: string,
  name: string,
  watcher?: ByteWatcher,
): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of fileBytes(path, name, watcher)) {
    decoder ??= new TextDecoder(detectEncoding(chunk) ?? 'utf-8');
    yield decoder.decode(chunk, { stream: true });
  }
}

export const textImporter: Importer = {
  recognises: (head) => detectEncoding(head) !== null,

  async read(path, options) {
    const { name, mostBytes = Infinity, onProgress } = options;
    const builder = new TableBuilder();
    const parser = new TextParser(builder, options);
    const warnings: string[] = [];
    const onCut = (): void =>
      void warnings.push('The gzip file ends early. The rows before the cut were read.');
    let length = 0;
    for await (const text of fileText(path, name, { onProgress, onCut })) {
      about(name, () => parser.push(text));
      if ((length += text.length) >= mostBytes) break;
    }
    about(name, () => parser.end(warnings.length > 0 || length >= mostBytes));

    const { source, unrecognised } = parser;
    if (source && parser.rows > 0) {
      source.warnings.push(...warnings);
      return builder.table(source, parser.rejected);
    }
    if (unrecognised === null) throw new InputError(`${name} is empty.`);
    throw new InputError(
      `${name} holds no rows of numbers; its last line is "${unrecognised.slice(0, 60)}". ` +
        'Each sample should be a line such as "1.5,2.5" or "ax:1.5 ay:2.5".',
    );
  },
};
