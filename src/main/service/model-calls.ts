import { rmSync } from 'node:fs';
import type { ModelEntry } from '#shared/api/estimate-results';
import { messageOf } from '#shared/base/problems/input-error';
import type { ModelCheck } from '#shared/estimation/runs/describe-model';
import { newSetup } from '#shared/estimation/runs/setup';
import { BUILT_IN_MODELS } from '#shared/model/files/built-in';
import { writeJson, writeWhole } from '../files/write-whole';
import { storedIds } from '../library/library';
import type { Shelf } from '../library/lookup';
import type { Context, Handlers } from './context';

export function modelCalls({ library, emit, run }: Context): Handlers<'models.' | 'setups.'> {
  /** By id. A model is checked again only when its text changes. */
  const known = new Map<string, { text: string } & ModelCheck>();

  async function list(): Promise<ModelEntry[]> {
    const own = storedIds(library.folder, 'models');
    const ids = [...new Set([...BUILT_IN_MODELS.keys(), ...own])];
    const changed = ids.flatMap((id) => {
      try {
        const source = library.lookup.model(id);
        return known.get(id)?.text === source.text ? [] : [source];
      } catch (error) {
        known.set(id, {
          text: '',
          description: null,
          problem: { line: null, message: messageOf(error) },
        });
        return [];
      }
    });
    const checks = changed.length > 0 ? await run('', 'checkModels', changed) : [];
    changed.forEach(({ fileName, text }, i) => known.set(fileName, { text, ...checks[i] }));
    return ids.flatMap((id) => {
      const entry = known.get(id);
      return entry ? [{ id, builtIn: !own.includes(id), ...entry }] : [];
    });
  }

  function remove(shelf: Shelf, id: string): void {
    rmSync(library.file(shelf, id), { force: true });
    emit({ type: 'library' });
  }

  /** One at a time, so that a second call finds the first one's checks. */
  let listed: Promise<ModelEntry[]> = Promise.resolve([]);

  return {
    'models.list': () => (listed = listed.then(list, list)),
    'models.check': async ({ text, job }) =>
      (await run(job, 'checkModels', [{ fileName: 'model', text }]))[0],
    'models.delete': ({ id }) => remove('models', id),
    'setups.list': () => library.setups(),
    'setups.delete': ({ id }) => remove('setups', id),

    'models.save'({ id: given, name, text }) {
      const id = given ?? library.newId('models', name);
      writeWhole(library.file('models', id), text);
      emit({ type: 'library' });
      return { id };
    },

    'setups.save'({ name, choices }) {
      const id =
        library.setups().find(({ setup }) => setup?.name === name)?.id ??
        library.newId('setups', name);
      writeJson(library.file('setups', id), newSetup(name, choices));
      emit({ type: 'library' });
      return { id };
    },
  };
}
