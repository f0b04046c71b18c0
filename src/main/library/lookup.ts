/** Finds a stored thing by what the user calls it. */
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { formatList } from '#shared/base/format';
import { InputError } from '#shared/base/problems/input-error';
import { unknownName } from '#shared/base/problems/unknown-name';
import { resolvePreset } from '#shared/data/devices/presets/apply-preset';
import { BUILT_IN_PRESETS } from '#shared/data/devices/presets/built-in';
import { PRESET_FORMAT, type Preset, type PresetChoice } from '#shared/data/devices/presets/preset';
import { SETUP_FORMAT, type Setup } from '#shared/estimation/runs/setup';
import { BUILT_IN_MODELS } from '#shared/model/files/built-in';
import type { ModelSource } from '#shared/model/files/read-model';
import { BUILT_IN_PROFILES } from '#shared/profile/built-in';
import type { Profile } from '#shared/profile/profile';
import { readProfile } from '#shared/profile/read-profile';
import { readModelText } from '../files/model-file';
import { readStored, readStoredText } from '../files/stored-json';

export const EXTENSIONS = { profiles: '.json', models: '.yaml', setups: '.json', presets: '.json' };
export type Shelf = keyof typeof EXTENSIONS;

/** `files`: a name may also be a path, as on the command line. A window never names one. */
export class Lookup {
  constructor(
    private readonly libraryFolder: string,
    private readonly files: boolean,
  ) {}

  profile(name: string): Profile {
    const file = this.find('profiles', name);
    const found = file
      ? readProfile(readStoredText(file, 'profile'), file)
      : BUILT_IN_PROFILES.get(name);
    if (found) return found;
    const builtIn = formatList([...BUILT_IN_PROFILES.keys()]);
    throw new InputError(
      'notFound',
      `There is no profile ${name}. Give a profile's file, or a built-in one: ${builtIn}.`,
    );
  }

  model(name: string): ModelSource {
    const file = this.find('models', name);
    const text = file ? readModelText(file) : BUILT_IN_MODELS.get(name);
    if (text !== undefined) return { fileName: name, text };
    throw unknownName('model file or built-in model', name, [...BUILT_IN_MODELS.keys()]);
  }

  setup(name: string): Setup {
    const file = this.find('setups', name);
    if (file) return readStored(file, SETUP_FORMAT);
    throw new InputError(
      'notFound',
      `There is no setup ${name}. Give a setup's file, or the name of one in the library.`,
    );
  }

  preset(choice: PresetChoice): Preset {
    const file = BUILT_IN_PRESETS.has(choice.name) ? undefined : this.find('presets', choice.name);
    if (file) return { saved: readStored(file, PRESET_FORMAT) };
    resolvePreset(choice);
    return choice;
  }

  dataPath(name: string): string {
    const inLibrary = join(this.libraryFolder, 'recordings', name);
    return this.files && (existsSync(name) || !existsSync(inLibrary)) ? name : inLibrary;
  }

  private find(shelf: Shelf, name: string): string | undefined {
    const places = [
      ...(this.files ? [name] : []),
      join(this.libraryFolder, shelf, name + EXTENSIONS[shelf]),
    ];
    return places.find((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
  }
}
