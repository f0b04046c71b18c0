import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '#shared/base/problems/input-error';
import type { SavedPreset } from '#shared/data/devices/presets/preset';
import { portHeaders } from '#shared/data/joining/join-ports';
import { RECORDING_FORMAT, storedManifest, type Manifest } from '#shared/data/recording-manifest';
import type { Source } from '#shared/data/table/raw-table';
import { readStored } from '../../files/stored-json';
import { writeJson } from '../../files/write-whole';

export const MANIFEST_FILE = 'recording.json';
export const RAW_FILE = 'raw.bin';
export const ARRIVALS_FILE = 'arrivals.arrows';

export function readManifest(folder: string): Manifest {
  return readStored(join(folder, MANIFEST_FILE), RECORDING_FORMAT);
}

export function writeManifest(folder: string, manifest: Manifest): void {
  writeJson(join(folder, MANIFEST_FILE), storedManifest(manifest));
}

/** A running recorder saves its manifest more often than this. */
const ABANDONED_MS = 15_000;

export function seemsRunning(folder: string): boolean {
  const path = join(folder, MANIFEST_FILE);
  return (
    existsSync(path) &&
    Date.now() - statSync(path).mtimeMs < ABANDONED_MS &&
    !readManifest(folder).closed
  );
}

export function refuseIfRunning(folder: string): void {
  if (!seemsRunning(folder)) return;
  throw new InputError(
    'stillRunning',
    `The recording in ${folder} seems to be running. Stop it, or wait ${ABANDONED_MS / 1000} s if it crashed.`,
  );
}

/** The recording's own folder holds its first port. */
export function portFolders(folder: string): string[] {
  return [folder, ...(readManifest(folder).otherPorts ?? []).map((port) => join(folder, port))];
}

export function recordingHeaders(folder: string): string[] {
  return portHeaders(portFolders(folder).map((own) => readManifest(own).source));
}

/** The source's columns that are stored, in order. The arrival and damage columns follow them. */
export function storedColumns({ columns }: Source): number[] {
  return columns.flatMap(({ kind }, column) => (kind === 'text' ? [] : [column]));
}

/** How a recording is read, to be used for the next from the same device. */
export function presetOf(folder: string, name: string): SavedPreset {
  const { capture, textOptions, settings } = readManifest(folder);
  return {
    format: 'sensorbench-preset',
    version: 1,
    name,
    baudRate: capture.kind === 'serial' ? capture.baudRate : undefined,
    textOptions,
    headers: recordingHeaders(folder),
    settings,
  };
}

/** Where an import keeps each of its files. */
export const rawFile = (index: number): string => (index === 0 ? RAW_FILE : `raw-${index + 1}.bin`);
