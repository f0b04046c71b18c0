/** How the page applies remedies. Each view says which settings it has. */
import type { RecordingEntry } from '#shared/api/results';
import type { Problem } from '#shared/base/problems/problem';
import {
  MEANING_SETTINGS,
  PARSING_SETTINGS,
  type Remedy,
  type Setting,
} from '#shared/base/problems/remedy';
import { parseNonNegative } from '#shared/base/units/parse-value';
import type { Span } from '#shared/data/meaning/settings';
import { reparsed } from '#shared/data/reading/reading-remedies';
import { call } from '../api/client';
import { library } from './library.svelte';

/** It may throw a complaint about the value. */
export type Apply = (value: string, remedy: Remedy) => unknown;
export type Appliers = Partial<Record<Setting, Apply>>;

/** A view's way to mend its problems, and to run again afterwards. */
export interface Mending {
  appliers(problem: Problem): Appliers;
  again?(): unknown;
}

export function appliersFor<Name extends Setting>(
  settings: readonly Name[],
  apply: (set: Name, value: string, remedy: Remedy) => unknown,
): Appliers {
  return Object.fromEntries(
    settings.map((set): [Name, Apply] => [set, (value, remedy) => apply(set, value, remedy)]),
  );
}

export const listOf = (text: string): string[] => text.split(',').map((name) => name.trim());

/** Those of some recordings that a problem is about. */
export function recordingsOf({ data }: Problem, ids: readonly (string | null)[]): RecordingEntry[] {
  const used = library.recordings.filter(({ id }) => ids.includes(id));
  return used.some(({ name }) => name === data) ? used.filter(({ name }) => name === data) : used;
}

/** Changes how recordings are read, for good. */
export function readingAppliers(entries: readonly RecordingEntry[]): Appliers {
  if (entries.length === 0) return {};
  const onEach = async (change: (entry: RecordingEntry) => Promise<void>): Promise<void> => {
    for (const entry of entries) await change(entry);
    await library.refresh();
  };
  const parsable = entries.every(
    ({ state, textOptions }) => state !== 'recording' && textOptions.length === 1,
  );
  return {
    ...appliersFor(MEANING_SETTINGS, (set, value, { of }) =>
      onEach(({ id }) => call('recordings.amend', { id, set, of, value })),
    ),
    ...appliersFor(parsable ? PARSING_SETTINGS : [], (set, value) =>
      onEach(({ id, textOptions }) =>
        call('recordings.reparse', {
          id,
          textOptions: reparsed(textOptions[0], set, value),
          job: '',
        }),
      ),
    ),
  };
}

export function spanAppliers(change: (ends: Span) => unknown): Appliers {
  const seconds = (text: string): number => parseNonNegative(text, 'time');
  return {
    from: (value) => change({ fromS: seconds(value) }),
    to: (value) => change({ toS: seconds(value) }),
    span(value) {
      const [fromS, toS] = value.split(':').map(seconds);
      return change({ fromS, toS });
    },
  };
}
