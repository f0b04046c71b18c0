import { rmSync } from 'node:fs';
import { applyPreset } from '#shared/data/devices/presets/apply-preset';
import { writeJson } from '../files/write-whole';
import { presetOf, readManifest, recordingHeaders } from '../library/recording/recording-files';
import type { Context, Handlers } from './context';

export function presetCalls({ library, emit }: Context): Handlers<'presets.'> {
  return {
    'presets.list': () => library.presets(),

    'presets.settings'({ id, preset }) {
      const folder = library.recordingFolder(id);
      const { settings } = readManifest(folder);
      return applyPreset(library.lookup.preset(preset), recordingHeaders(folder), settings);
    },

    'presets.save'({ id: recording, name }) {
      const id =
        library.presets().find(({ preset }) => preset?.name === name)?.id ??
        library.newId('presets', name);
      writeJson(library.file('presets', id), presetOf(library.recordingFolder(recording), name));
      emit({ type: 'library' });
      return { id };
    },

    'presets.delete'({ id }) {
      rmSync(library.file('presets', id), { force: true });
      emit({ type: 'library' });
    },
  };
}
