import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { InputError } from '#shared/base/problems/input-error';
import {
  ARRIVALS_FILE,
  MANIFEST_FILE,
  refuseIfRunning,
} from '../library/recording/recording-files';
import type { OutputFlags } from './printing/output';

export const OUT_FOLDER_OPTION = ['--out <dir>', 'the folder of the new recording'] as const;

export function nameOfFolder(folder: string): string {
  return basename(resolve(folder));
}

/**
 * Checks that a recording may go in a folder, and returns what clears it. `--force` replaces a
 * recording's own files and never any other.
 */
export function claimFolder(folder: string, { force }: OutputFlags): () => void {
  if (!existsSync(folder)) return () => {};
  if (!statSync(folder).isDirectory())
    throw new InputError('outputExists', `${folder} is a file, and a recording is a folder.`);
  const files = readdirSync(folder);
  if (files.length > 0 && !force) {
    throw new InputError('outputExists', `${folder} already exists and is not empty.`, [
      { set: 'overwrite' },
    ]);
  }
  refuseIfRunning(folder);
  const ours = files.filter(
    (file) =>
      [MANIFEST_FILE, ARRIVALS_FILE].includes(file) ||
      /^(?:samples(?:-\w+)?\.arrows|raw(?:-\d+)?\.bin)$/.test(file) ||
      (/^port\d$/.test(file) && existsSync(join(folder, file, MANIFEST_FILE))),
  );
  return () => ours.forEach((file) => rmSync(join(folder, file), { recursive: true }));
}
