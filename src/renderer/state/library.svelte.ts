import type { ModelEntry, SetupEntry } from '#shared/api/estimate-results';
import type { PresetEntry, ProfileEntry, RecordingEntry } from '#shared/api/results';
import { call, on, onConnect } from '../api/client';

/** What the library holds, kept up to date. */
class Library {
  recordings = $state.raw<RecordingEntry[]>([]);
  profiles = $state.raw<ProfileEntry[]>([]);
  models = $state.raw<ModelEntry[]>([]);
  setups = $state.raw<SetupEntry[]>([]);
  presets = $state.raw<PresetEntry[]>([]);
  private asked = 0;
  private answered = 0;
  private modelsLoaded: Promise<void> | null = null;

  /** Changes whenever a recording's numbers would be read differently, which outdates results. */
  reading(id: string): string {
    const entry = this.recordings.find((each) => each.id === id);
    return JSON.stringify([entry?.settings, entry?.textOptions]);
  }

  /** Checking every model takes a second, so that waits until one is wanted. */
  loadModels(): Promise<void> {
    // It is set before the refresh looks at it.
    return (this.modelsLoaded ??= Promise.resolve().then(() => this.refresh().catch(() => {})));
  }

  async refresh(): Promise<void> {
    const turn = ++this.asked;
    const lists = await Promise.all([
      call('recordings.list', {}),
      call('profiles.list', {}),
      this.modelsLoaded ? call('models.list', {}) : [],
      call('setups.list', {}),
      call('presets.list', {}),
    ]);
    // An earlier answer may arrive after a later one.
    if (turn < this.answered) return;
    this.answered = turn;
    [this.recordings, this.profiles, this.models, this.setups, this.presets] = lists;
  }
}

export const library = new Library();

const refreshQuietly = (): void => void library.refresh().catch(() => {});
onConnect(() => library.refresh());
on('library', refreshQuietly);
// The command line may have written to the library while the window was in the background.
window.addEventListener('focus', refreshQuietly);
