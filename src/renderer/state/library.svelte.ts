import type { ProfileEntry, RecordingEntry } from '#shared/api/results';
import { call, on, onConnect } from '../api/client';

/** What the library holds, kept up to date. */
class Library {
  recordings = $state.raw<RecordingEntry[]>([]);
  profiles = $state.raw<ProfileEntry[]>([]);

  /** Changes whenever a recording's numbers would be read differently, which outdates results. */
  reading(id: string): string {
    return JSON.stringify(this.recordings.find((entry) => entry.id === id)?.settings ?? null);
  }

  async refresh(): Promise<void> {
    [this.recordings, this.profiles] = await Promise.all([
      call('recordings.list', {}),
      call('profiles.list', {}),
    ]);
  }
}

export const library = new Library();

const refreshQuietly = (): void => void library.refresh().catch(() => {});
onConnect(() => library.refresh());
on('library', refreshQuietly);
// The command line may have written to the library while the window was in the background.
window.addEventListener('focus', refreshQuietly);
