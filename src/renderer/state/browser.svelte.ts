import type { CallArguments } from '#shared/api/calls';
import type { OpenedRecording } from '#shared/api/results';
import type { Envelope } from '#shared/data/dataset/envelope';
import type { Span } from '#shared/data/meaning/settings';
import { call } from '../api/client';
import { Task } from '../api/task.svelte';
import { library } from './library.svelte';
import { navigation } from './navigation.svelte';
import { readingAppliers, recordingsOf, type Mending } from './remedies';

/** About the plots' width in pixels. */
const BUCKETS = 900;

type Change = Omit<CallArguments<'recordings.update'>, 'id'>;

/** The recording on show, and the span of it that is zoomed to. */
class RecordingBrowser {
  id = $state<string | null>(null);
  opened = $state.raw<(OpenedRecording & { envelope: Envelope }) | null>(null);
  span = $state.raw<Span>({});
  readonly entry = $derived(library.recordings.find(({ id }) => id === this.id));
  readonly loading = new Task();
  readonly editing = new Task();
  private readonly zooming = new Task();

  readonly mending: Mending = {
    appliers: (problem) => readingAppliers(recordingsOf(problem, [this.id])),
    again: () => this.id && this.load(this.id),
  };

  async show(id: string): Promise<void> {
    navigation.view = 'recordings';
    if (id !== this.id) [this.id, this.opened, this.span] = [id, null, {}];
    await this.load(id);
  }

  async zoom(span: Span): Promise<void> {
    const { id } = this;
    this.span = span;
    if (!id) return;
    const envelope = await this.zooming.run('Zooming', () => this.window(id));
    if (envelope && this.opened && id === this.id) this.opened = { ...this.opened, envelope };
  }

  async update(change: Change): Promise<void> {
    const { id, opened } = this;
    if (!id) return;
    // At once, so that a second edit builds on the first while that is still being read.
    if (opened && change.settings) this.opened = { ...opened, settings: change.settings };
    await this.editing.run('Saving', () => call('recordings.update', { id, ...change }));
    if ((change.settings ?? change.markers) && id === this.id) await this.load(id);
  }

  async remove(id: string): Promise<void> {
    this.loading.cancel();
    await this.editing.run('Deleting', async () => {
      await call('recordings.delete', { id });
      [this.id, this.opened] = [null, null];
    });
  }

  private window(id: string): Promise<Envelope> {
    return call('recordings.window', { id, span: this.span, buckets: BUCKETS });
  }

  private async load(id: string): Promise<void> {
    const opened = await this.loading.run('Opening', async (job) => ({
      ...(await call('recordings.open', { id, job })),
      envelope: await this.window(id),
    }));
    if (opened) this.opened = opened;
  }
}

export const browser = new RecordingBrowser();
