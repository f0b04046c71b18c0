import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '#shared/base/problems/input-error';
import { MANIFEST_FILE } from './recording/recording-files';

const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

export function recordingFolder(path: string): string | null {
  if (basename(path) === MANIFEST_FILE) return dirname(path);
  return isFolder(path) && existsSync(join(path, MANIFEST_FILE)) ? path : null;
}

/** ROS 2 calls a folder a bag, and keeps the messages in a file within it. */
export function dataFile(path: string): string {
  if (!isFolder(path)) return path;
  if (recordingFolder(path))
    throw new InputError(
      'wrongFile',
      `${path} is a recording, and a file is needed here. Convert it to CSV first.`,
    );
  const bags = readdirSync(path).filter((file) => /\.(?:db3|mcap)(?:\.zstd)?$/.test(file));
  if (bags.length === 1) return join(path, bags[0]);
  throw new InputError(
    'wrongFile',
    bags.length > 1
      ? `${path} is a bag in ${bags.length} files. Name one, or merge them with "ros2 bag convert".`
      : `${path} is a folder with no ${MANIFEST_FILE}, so it is not a recording.`,
  );
}
