import { crc32 } from 'node:zlib';
import { openPromise, type Entry, type ZipFile } from 'yauzl';
import { formatBytes } from '#shared/base/format';
import { InputError } from '#shared/base/problems/input-error';
import { LIMITS } from '#shared/data/table/limits';
import type { ByteWatcher } from '../file-bytes';

const CHUNK_BYTES = 1 << 20;
const MOST_MEMBERS = 10_000;

/** The members of a zip file, each unpacked as it is read. */
export class Archive {
  private constructor(
    private readonly zip: ZipFile,
    private readonly name: string,
    private readonly entries: Map<string, Entry>,
  ) {}

  static async open(path: string, name: string): Promise<Archive> {
    const zip = await openPromise(path, { autoClose: false });
    try {
      if (zip.entryCount > MOST_MEMBERS)
        throw new InputError(
          'limit',
          `${name} holds more than 10,000 files. Unzip the one that you need.`,
        );
      const entries = new Map<string, Entry>();
      for await (const entry of zip.eachEntry()) entries.set(entry.fileName, entry);
      return new Archive(zip, name, entries);
    } catch (error) {
      zip.close();
      throw error;
    }
  }

  get members(): string[] {
    return [...this.entries.keys()].filter((member) => !member.endsWith('/'));
  }

  async *bytes(
    member: string,
    { onProgress }: ByteWatcher,
    mostBytes: number = LIMITS.decompressedBytes,
  ): AsyncGenerator<Buffer> {
    const entry = this.entries.get(member);
    if (!entry) throw new Error(`it lacks ${member}`);
    if (entry.isEncrypted())
      throw new InputError(
        'unsupportedFormat',
        `${this.name} has a password. Unzip it, or save it without one.`,
      );
    // yauzl holds a member to the size that it states.
    if (entry.uncompressedSize > mostBytes)
      throw new InputError(
        'limit',
        `${this.name} unpacks to more than ${formatBytes(mostBytes)}. Split it.`,
      );
    let held: Buffer[] = [];
    let [done, passed, checksum] = [0, 0, 0];
    for await (const bytes of (await this.zip.openReadStreamPromise(
      entry,
    )) as AsyncIterable<Buffer>) {
      held.push(bytes);
      checksum = crc32(bytes, checksum);
      if ((done += bytes.length) - passed < CHUNK_BYTES) continue;
      yield Buffer.concat(held);
      [held, passed] = [[], done];
      onProgress?.(done / entry.uncompressedSize);
    }
    if (checksum !== entry.crc32) throw new Error(`${member} fails its checksum`);
    if (held.length > 0) yield Buffer.concat(held);
  }

  close(): void {
    this.zip.close();
  }
}
