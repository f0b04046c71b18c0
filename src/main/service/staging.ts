import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { StagedFile } from '#shared/api/results';
import { InputError } from '#shared/base/problems/input-error';
import { errorCode } from '../files/file-errors';

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Files on their way in or out. A window knows them by id, and never names a path. */
export class Staging {
  private readonly folder: string;
  private readonly files = new Map<string, { name: string; path: string; ours: boolean }>();

  constructor(libraryFolder: string) {
    const parent = join(libraryFolder, '.staging');
    this.folder = join(parent, String(process.pid));
    mkdirSync(this.folder, { recursive: true });
    for (const pid of readdirSync(parent)) {
      if (/^\d+$/.test(pid) && !isRunning(Number(pid)))
        rmSync(join(parent, pid), { recursive: true });
    }
  }

  /** A place to write something that is not finished yet. */
  reserve(name: string): StagedFile & { path: string } {
    const id = randomUUID();
    const path = join(this.folder, id);
    this.files.set(id, { name, path, ours: true });
    return { id, name, path };
  }

  /** A user's own file, which is read where it is and never removed. */
  adopt(path: string): StagedFile {
    const file = { id: randomUUID(), name: basename(path) };
    this.files.set(file.id, { name: file.name, path, ours: false });
    return file;
  }

  get(id: string): { name: string; path: string } {
    const file = this.files.get(id);
    if (!file) throw new InputError('expired', 'That file is no longer waiting. Choose it again.');
    return file;
  }

  release(id: string): void {
    const file = this.files.get(id);
    if (file?.ours) rmSync(file.path, { recursive: true, force: true });
    this.files.delete(id);
  }

  close(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }
}
