import { closeSync, fdatasync, fdatasyncSync, openSync, writeFileSync } from 'node:fs';

/** A file that only grows. Writes reach the system at once and the disk soon after. */
export class AppendFile {
  bytes = 0;
  private readonly file: number;
  private failure: unknown;
  private syncing: Promise<void> | null = null;

  constructor(path: string) {
    this.file = openSync(path, 'w');
  }

  append(data: Uint8Array): void {
    // After half a write, anything more would make the file unreadable from there on.
    if (this.failure) throw this.failure;
    try {
      writeFileSync(this.file, data);
    } catch (error) {
      throw (this.failure = error);
    }
    this.bytes += data.length;
    // A slow disk must not hold up the port, and a failed sync shows again at `close`.
    this.syncing ??= new Promise<void>((resolve) => fdatasync(this.file, () => resolve())).then(
      () => {
        this.syncing = null;
      },
    );
  }

  async close(): Promise<void> {
    await this.syncing;
    try {
      fdatasyncSync(this.file);
    } finally {
      closeSync(this.file);
    }
  }
}
