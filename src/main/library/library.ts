import { existsSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import envPaths from 'env-paths';
import type { SetupEntry } from '#shared/api/estimate-results';
import type { PresetEntry, ProfileEntry, RecordingEntry } from '#shared/api/results';
import { sum } from '#shared/base/numerics/statistics';
import { messageOf } from '#shared/base/problems/input-error';
import { BUILT_IN_PRESETS } from '#shared/data/devices/presets/built-in';
import { PRESET_FORMAT } from '#shared/data/devices/presets/preset';
import { SETUP_FORMAT } from '#shared/estimation/runs/setup';
import { BUILT_IN_MODELS } from '#shared/model/files/built-in';
import { BUILT_IN_PROFILES } from '#shared/profile/built-in';
import { fileError } from '../files/file-errors';
import { readStored } from '../files/stored-json';
import { EXTENSIONS, Lookup, type Shelf } from './lookup';
import { MANIFEST_FILE, portFolders, RAW_FILE, readManifest } from './recording/recording-files';

export function defaultLibraryFolder(): string {
  return process.env.SENSORBENCH_LIBRARY || envPaths('sensorbench', { suffix: '' }).data;
}

/** A file name that hints at what it holds, and that is not taken. */
export function freeId(name: string, taken: (id: string) => boolean = () => false): string {
  const words = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z\d]+/g);
  const stem = (words?.join('-').slice(0, 48) ?? 'untitled').replace(
    /^(?:con|prn|aux|nul|com\d|lpt\d)$/,
    '$&-1',
  );
  let id = stem;
  for (let copy = 2; taken(id); copy++) id = `${stem}-${copy}`;
  return id;
}

export function storedIds(libraryFolder: string, shelf: Shelf): string[] {
  const [folder, extension] = [join(libraryFolder, shelf), EXTENSIONS[shelf]];
  const files = existsSync(folder) ? readdirSync(folder) : [];
  return files
    .filter((file) => file.endsWith(extension) && file[0] !== '.')
    .map((file) => file.slice(0, -extension.length));
}

/** The folder that holds a user's recordings, profiles, models and setups. */
export class Library {
  readonly folder: string;
  readonly lookup: Lookup;

  constructor(folder: string) {
    this.folder = resolve(folder);
    this.lookup = new Lookup(this.folder, false);
    try {
      for (const part of ['recordings', ...Object.keys(EXTENSIONS)])
        mkdirSync(join(this.folder, part), { recursive: true });
    } catch (error) {
      throw fileError(error, 'make a library in', folder);
    }
  }

  recordingFolder(id: string): string {
    return join(this.folder, 'recordings', id);
  }

  file(shelf: Shelf, id: string): string {
    return join(this.folder, shelf, id + EXTENSIONS[shelf]);
  }

  newRecordingId(name: string): string {
    return freeId(name, (id) => existsSync(this.recordingFolder(id)));
  }

  newId(shelf: Shelf, name: string): string {
    const builtIn = {
      profiles: BUILT_IN_PROFILES,
      models: BUILT_IN_MODELS,
      setups: null,
      presets: BUILT_IN_PRESETS,
    }[shelf];
    return freeId(name, (id) => builtIn?.has(id) || existsSync(this.file(shelf, id)));
  }

  /** The newest first. One that cannot be read is listed with the reason, never hidden. */
  recordings(): RecordingEntry[] {
    return readdirSync(join(this.folder, 'recordings'))
      .filter((id) => existsSync(join(this.recordingFolder(id), MANIFEST_FILE)))
      .map((id) => this.describeRecording(id))
      .sort((a, b) => b.createdAt.localeCompare(a.createdAt));
  }

  setups(): SetupEntry[] {
    return storedIds(this.folder, 'setups').map((id) => {
      try {
        return { id, setup: readStored(this.file('setups', id), SETUP_FORMAT), problem: null };
      } catch (error) {
        return { id, setup: null, problem: messageOf(error) };
      }
    });
  }

  presets(): PresetEntry[] {
    return storedIds(this.folder, 'presets').map((id) => {
      try {
        return { id, preset: readStored(this.file('presets', id), PRESET_FORMAT), problem: null };
      } catch (error) {
        return { id, preset: null, problem: messageOf(error) };
      }
    });
  }

  profiles(): ProfileEntry[] {
    const own = storedIds(this.folder, 'profiles').map((id): ProfileEntry => {
      try {
        return { id, builtIn: false, profile: this.lookup.profile(id), problem: null };
      } catch (error) {
        return { id, builtIn: false, profile: null, problem: messageOf(error) };
      }
    });
    const builtIn = [...BUILT_IN_PROFILES].filter(([id]) => !own.some((entry) => entry.id === id));
    return [
      ...own,
      ...builtIn.map(([id, profile]) => ({ id, builtIn: true, profile, problem: null })),
    ];
  }

  private describeRecording(id: string): RecordingEntry {
    const folder = this.recordingFolder(id);
    const sizeOf = (file: string): number =>
      statSync(join(folder, file), { throwIfNoEntry: false })?.size ?? 0;
    const bytes = sum(readdirSync(folder, { recursive: true, encoding: 'utf8' }).map(sizeOf));
    try {
      const manifests = portFolders(folder).map(readManifest);
      const [{ name, notes, createdAt, capture, closed, durationS, settings, markers = [] }] =
        manifests;
      const parsed = manifests.length > 1 || sizeOf(RAW_FILE) > 0;
      return {
        ...{ id, name, notes, createdAt, capture, durationS, settings, markers, bytes },
        state: closed ? 'closed' : 'interrupted',
        problem: null,
        rows: Math.max(...manifests.map(({ rows }) => rows)),
        textOptions: parsed ? manifests.map(({ textOptions }) => textOptions) : [],
      };
    } catch (error) {
      const unknown = {
        notes: '',
        capture: null,
        rows: 0,
        durationS: null,
        settings: {},
        markers: [],
        textOptions: [],
      };
      const createdAt = statSync(folder).mtime.toISOString();
      return {
        id,
        name: id,
        createdAt,
        state: 'unreadable',
        problem: messageOf(error),
        bytes,
        ...unknown,
      };
    }
  }
}
