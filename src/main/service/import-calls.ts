import { randomInt } from 'node:crypto';
import { renameSync } from 'node:fs';
import { SIMULATED_IMU } from '#shared/simulation/simulated-imu';
import type { Context, Handlers } from './context';

export function importCalls({ library, staging, emit, run }: Context): Handlers<'import.'> {
  /** A recording enters the library only once it is whole, so cancelling leaves nothing behind. */
  async function add(
    name: string,
    write: (folder: string) => Promise<void>,
  ): Promise<{ id: string }> {
    const draft = staging.reserve(name);
    try {
      await write(draft.path);
      const id = library.newRecordingId(name);
      renameSync(draft.path, library.recordingFolder(id));
      emit({ type: 'library' });
      return { id };
    } finally {
      staging.release(draft.id);
    }
  }

  const located = (file: string): { path: string; fileName: string } => {
    const { path, name } = staging.get(file);
    return { path, fileName: name };
  };

  return {
    'import.preview': ({ file, ...reading }) =>
      run('', 'preview', { ...located(file), ...reading }),
    'import.discard': ({ file }) => staging.release(file),

    async 'import.commit'({ file, job, ...reading }) {
      const added = await add(reading.name, (folder) =>
        run(job, 'importRecording', { ...located(file), ...reading, folder }),
      );
      staging.release(file);
      return added;
    },

    'import.example'({ job }) {
      const name = `${SIMULATED_IMU.name} at rest`;
      const copies = library.recordings().filter((entry) => entry.name.startsWith(name)).length;
      const numbered = copies > 0 ? `${name} ${copies + 1}` : name;
      return add(numbered, (folder) =>
        run(job, 'simulateExample', { name: numbered, folder, seed: randomInt(2 ** 31) }),
      );
    },
  };
}
