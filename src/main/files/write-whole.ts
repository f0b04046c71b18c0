import {
  closeSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { jsonText } from '#shared/base/stored/json-text';
import { fileError } from './file-errors';

/** A file that is written beside its place and then renamed, so that a crash leaves the old or the new. */
export class Draft {
  readonly file: number;
  private readonly target: string;
  private readonly draft: string | null;
  private open = true;

  constructor(private readonly path: string) {
    try {
      const existing = statSync(path, { throwIfNoEntry: false });
      // A rename would replace a link, a pipe or /dev/stdout instead of writing to it.
      const special = existing && !existing.isFile();
      this.target = existing && !special ? realpathSync(path) : path;
      this.draft = special ? null : `${this.target}.${process.pid}.part`;
      this.file = openSync(this.draft ?? this.target, 'w', existing?.mode);
    } catch (error) {
      throw fileError(error, 'write', path);
    }
  }

  finish(): void {
    if (this.draft) fsyncSync(this.file);
    this.close();
    if (this.draft) renameSync(this.draft, this.target);
  }

  /** Returns the error to throw. */
  abandon(error: unknown): unknown {
    this.close();
    if (this.draft) rmSync(this.draft, { force: true });
    return fileError(error, 'write', this.path);
  }

  private close(): void {
    if (!this.open) return;
    this.open = false;
    closeSync(this.file);
  }
}

export function writeWhole(path: string, content: string | Iterable<string | Uint8Array>): void {
  const draft = new Draft(path);
  try {
    for (const chunk of typeof content === 'string' ? [content] : content)
      writeFileSync(draft.file, chunk);
    draft.finish();
  } catch (error) {
    throw draft.abandon(error);
  }
}

export function writeJson(path: string, value: unknown): void {
  writeWhole(path, jsonText(value));
}
