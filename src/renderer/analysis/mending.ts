import {
  listOf,
  readingAppliers,
  recordingsOf,
  spanAppliers,
  type Apply,
  type Mending,
} from '../state/remedies';
import type { Field, Options } from './forms';
import type { Workbench } from './workbench.svelte';

function optionFrom(field: Field, text: string): Options[string] {
  if (field.kind === 'value') return field.parse(text);
  if (field.kind === 'columns') return listOf(text);
  return field.kind === 'check' ? true : text;
}

/** A remedy fills in the form's field of the same name. */
export function mendingOf(bench: Workbench): Mending {
  const { fields, profile } = bench.form;
  // The form's bend is in degrees, so it never lacks a unit.
  const ofFields = fields
    .filter(({ key }) => key !== 'mount')
    .map((field): [string, Apply] => [
      field.key,
      (value) => bench.change({ [field.key]: optionFrom(field, value) }),
    ]);
  return {
    appliers: (problem) => ({
      ...Object.fromEntries(ofFields),
      ...readingAppliers(recordingsOf(problem, bench.usesTable ? [] : bench.chosen)),
      ...(!bench.usesTable &&
        bench.chosen.length === 1 &&
        spanAppliers((ends) => (bench.span = { ...bench.span, ...ends }))),
      ...(profile && { profile: (id: string) => (bench.profile = id) }),
      resistance: (reading) => bench.change({ reading, across: undefined }),
      voltage: (reading) => bench.change({ reading, across: 'flex' }),
    }),
    again: () => bench.run(),
  };
}
