import { Parser } from 'saxen';
import { LIMITS } from '#shared/data/table/limits';

export interface XmlHooks {
  /** Tags and attributes go by their names without any prefix. */
  open?(tag: string, attribute: (name: string) => string | undefined): void;
  text?(text: string): void;
  close?(tag: string): void;
}

const local = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Feeds the hooks, and pauses after each chunk so that what they gathered can be passed on. */
export async function* xmlSteps(
  bytes: AsyncIterable<Buffer>,
  hooks: XmlHooks,
): AsyncGenerator<void> {
  const parser = new Parser();
  let sinceTag = 0;
  parser.on('openTag', (tag, attributes, decode) => {
    sinceTag = 0;
    hooks.open?.(local(tag), (name) => {
      const all = attributes();
      const value = all[name] ?? all[Object.keys(all).find((key) => local(key) === name) ?? ''];
      return value && decode(value);
    });
  });
  parser.on('text', (text, decode) => hooks.text?.(decode(text)));
  parser.on('closeTag', (tag) => hooks.close?.(local(tag)));
  const decoder = new TextDecoder();
  for await (const chunk of bytes) {
    if ((sinceTag += chunk.length) > 64 * LIMITS.lineLength) throw new Error('a cell has no end');
    parser.write(decoder.decode(chunk, { stream: true }));
    yield;
  }
  parser.end();
}

export async function readXml(bytes: AsyncIterable<Buffer>, hooks: XmlHooks): Promise<void> {
  const steps = xmlSteps(bytes, hooks);
  while (!(await steps.next()).done);
}
