import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { fileError } from './file-errors';

/** Writes beside the file and then renames, so that a crash leaves the old file or the new. */
export function writeWhole(path: string, content: string | Iterable<string>): void {
  let draft: string | null = null;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A rename would replace a link, a pipe or /dev/stdout instead of writing to it.
    const special = existing && !existing.isFile();
    const target = existing && !special ? realpathSync(path) : path;
    draft = special ? null : `${target}.${process.pid}.part`;
    const file = openSync(draft ?? target, 'w', existing?.mode);
    try {
      for (const chunk of typeof content === 'string' ? [content] : content)
        writeFileSync(file, chunk);
      if (draft) fsyncSync(file);
    } finally {
      closeSync(file);
    }
    if (draft) renameSync(draft, target);
  } catch (error) {
    if (draft && existsSync(draft)) rmSync(draft);
    throw fileError(error, 'write', path);
  }
}

export function writeJson(path: string, value: unknown): void {
  writeWhole(path, `${JSON.stringify(value, null, 2)}\n`);
}
