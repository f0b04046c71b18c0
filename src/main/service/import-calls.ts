import { randomInt } from 'node:crypto';
import { DEVICES } from '#shared/model/simulation/devices/device-names';
import type { NamedFile } from '../importers/importers';
import { addRecording } from './add-recording';
import type { Context, Handlers } from './context';

export function importCalls(context: Context): Handlers<'import.'> {
  const { library, staging, run } = context;
  const located = (files: string[]): NamedFile[] => files.map((file) => staging.get(file));

  return {
    'import.preview': ({ files, job, ...reading }) =>
      run(job, 'preview', { files: located(files), ...reading }),
    'import.discard': ({ file }) => staging.release(file),

    async 'import.commit'({ files, job, ...reading }) {
      const added = await addRecording(context, reading.name, (folder) =>
        run(job, 'importRecording', { files: located(files), ...reading, folder }),
      );
      for (const file of files) staging.release(file);
      return added;
    },

    'import.example'({ device = 'imu', job }) {
      const name = DEVICES[device].name + (device === 'imu' ? ' at rest' : '');
      const copies = library.recordings().filter((entry) => entry.name.startsWith(name)).length;
      const numbered = copies > 0 ? `${name} ${copies + 1}` : name;
      return addRecording(context, numbered, (folder) =>
        run(job, 'simulateExample', { name: numbered, folder, device, seed: randomInt(2 ** 31) }),
      );
    },
  };
}
