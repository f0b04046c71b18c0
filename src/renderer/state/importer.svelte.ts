import type { ImportPreview, StagedFile } from '#shared/api/results';
import { formatList } from '#shared/base/format';
import { InputError } from '#shared/base/problems/input-error';
import { MEANING_SETTINGS, PARSING_SETTINGS } from '#shared/base/problems/remedy';
import type { ReadSettings } from '#shared/data/meaning/settings';
import { amended, reparsed } from '#shared/data/reading/reading-remedies';
import { LIMITS } from '#shared/data/table/limits';
import type { TextOptions } from '#shared/data/text/line-format';
import { call, on, stageFile } from '../api/client';
import { Task } from '../api/task.svelte';
import { browser } from './browser.svelte';
import { library } from './library.svelte';
import { appliersFor, type Mending } from './remedies';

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
  files = $state.raw<StagedFile[]>([]);

  readonly mending: Mending = {
    appliers: () => {
      const { textOptions, settings } = this.reading;
      const columns = this.preview?.summary?.columns;
      return {
        ...(columns &&
          appliersFor(MEANING_SETTINGS, (set, value, { of }) =>
            this.correct({ textOptions, settings: amended(columns, settings, { set, of, value }) }),
          )),
        // Other columns may come of it, so the settings of the old ones go.
        ...appliersFor(PARSING_SETTINGS, (set, value) =>
          this.correct({ textOptions: reparsed(textOptions, set, value), settings: {} }),
        ),
      };
    },
  };

  /** Several files are joined. */
  async choose(chosen: (File | StagedFile)[]): Promise<void> {
    this.close();
    this.name = chosen[0].name.replace(/(?<=.)(?:\.\w{1,5})?(?:\.gz)?$/, '').slice(0, 200);
    await this.add(chosen);
  }

  async add(chosen: (File | StagedFile)[]): Promise<void> {
    this.fileName = formatList(
      [...this.files, ...chosen].map(({ name }) => name),
      3,
    );
    const staged = await this.task.run('Opening', async () => {
      if (this.files.length + chosen.length > LIMITS.logs)
        throw new InputError('limit', `At most ${LIMITS.logs} files can be joined.`);
      return Promise.all(chosen.map((file) => ('id' in file ? file : stageFile(file))));
    });
    if (!staged) return;
    this.files = [...this.files, ...staged];
    await this.correct({ textOptions: {}, settings: {} });
  }

  async correct(reading: Reading): Promise<void> {
    const files = this.files.map(({ id }) => id);
    this.reading = reading;
    if (files.length === 0) return;
    const preview = await this.task.run('Reading', (job) =>
      call('import.preview', { files, ...reading, job }),
    );
    // The choice stays on offer when what was chosen cannot be read.
    const taken = reading.textOptions.parts;
    const earlier = taken && this.preview?.choice ? { ...this.preview.choice, taken } : null;
    if (preview) this.preview = { ...preview, choice: preview.choice ?? earlier };
  }

  async commit(): Promise<void> {
    const { reading, name } = this;
    const files = this.files.map(({ id }) => id);
    const added = await this.task.run('Importing', (job) =>
      call('import.commit', { files, ...reading, name, job }),
    );
    if (!added) return;
    this.close();
    await library.refresh();
    await browser.show(added.id);
  }

  close(): void {
    this.task.cancel();
    for (const { id } of this.files) call('import.discard', { file: id }).catch(() => {});
    [this.files, this.fileName, this.preview] = [[], null, null];
  }
}

export const importer = new Importer();

on('import', ({ files }) => void importer.choose(files));
