import type { ImportPreview, StagedFile } from '#shared/api/results';
import type { ReadSettings } from '#shared/table/settings';
import type { TextOptions } from '#shared/text/line-format';
import { call, on, stageFile } from '../api/client';
import { Task } from '../api/task.svelte';
import { library } from '../state/library.svelte';
import { browser } from './browser.svelte';

interface Reading {
  textOptions: TextOptions;
  settings: ReadSettings;
}

/** A file on its way into the library: what was detected in it, and the user's corrections. */
class Importer {
  /** Null while no import is under way. */
  fileName = $state<string | null>(null);
  name = $state('');
  reading = $state.raw<Reading>({ textOptions: {}, settings: {} });
  preview = $state.raw<ImportPreview | null>(null);
  readonly task = new Task();
  private file: StagedFile | null = null;

  async choose(chosen: File | StagedFile): Promise<void> {
    this.close();
    this.fileName = chosen.name;
    this.name = chosen.name.replace(/(?<=.)(?:\.\w{1,4})?(?:\.gz)?$/, '').slice(0, 200);
    const staging = async (): Promise<StagedFile> => ('id' in chosen ? chosen : stageFile(chosen));
    this.file = (await this.task.run('Opening', staging)) ?? null;
    await this.correct({ textOptions: {}, settings: {} });
  }

  async correct(reading: Reading): Promise<void> {
    const { file } = this;
    this.reading = reading;
    if (!file) return;
    const preview = await this.task.run('Reading', () =>
      call('import.preview', { file: file.id, ...reading }),
    );
    if (preview) this.preview = preview;
  }

  async commit(): Promise<void> {
    const { file, reading, name } = this;
    if (!file) return;
    const added = await this.task.run('Importing', (job) =>
      call('import.commit', { file: file.id, ...reading, name, job }),
    );
    if (!added) return;
    this.close();
    await library.refresh();
    await browser.show(added.id);
  }

  close(): void {
    this.task.cancel();
    if (this.file) call('import.discard', { file: this.file.id }).catch(() => {});
    [this.file, this.fileName, this.preview] = [null, null, null];
  }
}

export const importer = new Importer();

on('import', ({ file }) => void importer.choose(file));
