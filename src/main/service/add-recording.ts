import { renameSync } from 'node:fs';
import type { Context } from './context';

/** A recording enters the library only once it is whole, so cancelling leaves nothing behind. */
export async function addRecording(
  { library, staging, emit }: Context,
  name: string,
  write: (folder: string) => Promise<unknown>,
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
