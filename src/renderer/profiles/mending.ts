import { MEANING_SETTINGS } from '#shared/base/problems/remedy';
import type { Profile } from '#shared/profile/profile';
import { library } from '../state/library.svelte';
import { noise } from '../state/noise.svelte';
import { appliersFor, readingAppliers, spanAppliers, type Mending } from '../state/remedies';

/** A stored noise figure is mended by reading its recording differently and analysing that again. */
export function noiseMending({ noise: entries }: Profile): Mending {
  return {
    appliers({ data }) {
      const run = entries.flatMap(({ origin }) => origin.runs).find(({ name }) => name === data);
      const entry = run && library.recordings.find(({ name }) => name === run.name);
      if (!entry) return {};
      const reading = readingAppliers([entry]);
      return {
        ...appliersFor(MEANING_SETTINGS, async (set, value, remedy) => {
          await reading[set]?.(value, remedy);
          void noise.analyseOne(entry.id, run.span);
        }),
        ...spanAppliers((ends) => void noise.analyseOne(entry.id, { ...run.span, ...ends })),
        dropSpikes: () => void noise.analyseOne(entry.id, run.span, true),
      };
    },
  };
}
