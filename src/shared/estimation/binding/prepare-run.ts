/** Joins a model and a dataset into a system and the data that it runs on. */
import { formatList, formatUnit } from '#shared/base/format';
import { InputError } from '#shared/base/problems/input-error';
import { parseUnit } from '#shared/base/units/units';
import { requireTime, type Dataset } from '#shared/data/dataset/dataset';
import type { Drawing } from '#shared/model/drawing/drawing';
import { readDrawing } from '#shared/model/drawing/read-drawing';
import { checkSettings } from '#shared/model/files/check-names';
import type { Definition } from '#shared/model/files/definition';
import { buildSystem } from '#shared/model/system/build-system';
import type { System } from '#shared/model/system/system';
import type { ValueContext } from '#shared/model/system/values';
import type { ModelData } from '../stepping/model-data';
import { bindSignals, type Binding } from './bind-signals';
import { readComparisons, readSignals } from './read-signals';
import { pauseWarning, samplingOf } from './sampling';

export interface Prepared {
  system: System;
  data: ModelData;
  bindings: Binding[];
  drawing: Drawing | null;
  warnings: string[];
}

export type RunContext = Pick<ValueContext, 'settings' | 'profile'> & { guess?: boolean };

/** A simulation's file has no units, and is known by its truth for every state. */
function unitWarnings(bindings: Binding[], simulated: boolean): string[] {
  const assumed = bindings.flatMap(({ unit, match }) => {
    if (!unit || !match) return [];
    const { name, unit: own, quantity } = match.channel;
    const [from, to] = [parseUnit(own ?? '', quantity), parseUnit(unit, quantity)];
    const doubtful = own ? own !== unit && !(from && to) : to && !simulated;
    return doubtful
      ? `"${name}"${own ? `, in ${formatUnit(own)},` : ''} is taken as ${formatUnit(unit)}`
      : [];
  });
  const advice = 'Give a known unit, or a scale (--unit COLUMN=UNIT, --scale COLUMN=FACTOR).';
  return assumed.length > 0
    ? [`With nothing to convert by, ${formatList(assumed)}. ${advice}`]
    : [];
}

/** It runs only once no binding has a problem; see `requireBound`. */
export function prepareRun(
  definition: Definition,
  dataset: Dataset,
  context: RunContext,
): Prepared {
  const { settings = {} } = context;
  checkSettings(definition, settings);
  const stamped = requireTime(dataset);
  const bindings = bindSignals(definition, dataset, settings, context.guess);
  const { timeline, signals, columns } = readSignals(definition, dataset, bindings, context);

  const rows = samplingOf(timeline.timeS);
  const rateHz = rows.rateHz || timeline.rateHz;
  const samplings = new Map(
    [...signals].map(([name, column]) => [
      name,
      column.includes(NaN) ? samplingOf(timeline.timeS, column) : rows,
    ]),
  );
  const rates = new Map(
    [...samplings].map(([name, sampling]) => [name, sampling.rateHz || rateHz]),
  );
  for (const binding of bindings) {
    const empty = binding.role !== 'channel' && samplings.get(binding.name)?.count === 0;
    if (empty) binding.problem = `The column for "${binding.name}" has no numbers in this span.`;
  }
  const absent = bindings.filter(
    ({ name, role, problem }) => role === 'measurement' && !problem && !signals.has(name),
  );
  const without = absent.map(({ name }) => name);
  const firstSamples = new Map(
    [...signals].map(([name, column]) => [name, column.find(Number.isFinite)]),
  );
  const system = buildSystem(definition, {
    ...context,
    settings: { ...settings, without },
    columns,
    rates,
    firstSamples,
    rateHz,
  });

  const { truth, onboard } = readComparisons(system, dataset);
  const evened = (warning: string): boolean =>
    stamped !== timeline && stamped.warnings.at(-1) === warning;
  const sensors = [...system.inputs.filter(({ ending }) => ending), ...system.measurements];
  const pauses = sensors.flatMap(({ name }) => {
    const sampling = samplings.get(name) ?? rows;
    return sampling.pause.lengthS > 2 * rows.pause.lengthS
      ? pauseWarning(`"${name}" has`, sampling)
      : [];
  });
  const warnings = [
    ...dataset.warnings.map((warning) =>
      evened(warning)
        ? "The time stamps are very uneven, and each row's own is used. If the sensor samples evenly, give its rate (--rate HZ)."
        : warning,
    ),
    ...pauseWarning('The data have', rows),
    ...pauses,
    ...unitWarnings(
      bindings,
      system.states.every(({ name, declared }) => !declared || truth.has(name)),
    ),
    ...system.warnings,
  ];
  return {
    system,
    data: { timeline, signals, truth, onboard },
    bindings,
    drawing: readDrawing(definition, system, { ...context, columns }),
    warnings,
  };
}

export function requireBound(
  { bindings, system }: Prepared,
  { columnNames }: Dataset,
  without: string[] = [],
): void {
  const measurements = bindings
    .filter(({ role }) => role === 'measurement')
    .map(({ name }) => name);
  const unmeasured =
    system.measurements.length === 0 && measurements.some((name) => !without.includes(name));
  const problem =
    bindings.find((binding) => binding.problem)?.problem ??
    (unmeasured &&
      `There is no column for any of the measurements ${formatList(measurements)}. Choose one (--map NAME=COLUMN).`);
  if (problem)
    throw new InputError(
      `${problem} The columns are ${formatList(
        columnNames.map((name) => `"${name}"`),
        20,
      )}.`,
    );
}
