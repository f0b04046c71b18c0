import { join } from 'node:path';
import { RECORDING_FORMAT, type Manifest } from '#shared/stored/recording-manifest';
import type { Source } from '#shared/table/raw-table';
import { readStored } from '../files/stored-json';
import { writeJson } from '../files/write-whole';

export const MANIFEST_FILE = 'recording.json';
export const RAW_FILE = 'raw.bin';

export function readManifest(folder: string): Manifest {
  return readStored(join(folder, MANIFEST_FILE), RECORDING_FORMAT);
}

export function writeManifest(folder: string, manifest: Manifest): void {
  writeJson(join(folder, MANIFEST_FILE), manifest);
}

/** The source's columns that are stored, in order. The arrival and damage columns follow them. */
export function storedColumns({ columns }: Source): number[] {
  return columns.flatMap(({ kind }, column) => (kind === 'text' ? [] : [column]));
}
