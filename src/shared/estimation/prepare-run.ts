/** Joins a model and a dataset into a system and the data that it runs on. */
import type { Drawing } from '../drawing/drawing';
import { readDrawing } from '../drawing/read-drawing';
import { InputError } from '../errors/input-error';
import { buildSystem } from '../model/build-system';
import { checkSettings } from '../model/check-names';
import type { Definition } from '../model/definition';
import { computeSignal, withOrientations } from '../model/derived-signals';
import type { System } from '../model/system';
import { Values, type ValueContext } from '../model/values';
import type { Flat } from '../numerics/small-matrix';
import { converted, type Channel } from '../table/channel';
import { requireTime, type Dataset } from '../table/dataset';
import type { Timeline } from '../time/timeline';
import { formatList, formatUnit } from '../units/format';
import { parseUnit } from '../units/units';
import { bindSignals, type Binding } from './bind-signals';
import { conversionTo, type Wanted } from './match-columns';
import type { ModelData } from './model-data';

export interface Prepared {
  system: System;
  data: ModelData;
  bindings: Binding[];
  drawing: Drawing | null;
  warnings: string[];
}

function inModelUnits(wanted: Wanted, channel: Channel): Flat {
  const values = converted(channel.values, conversionTo(wanted, channel));
  const infinite = values.includes(Infinity) || values.includes(-Infinity);
  return infinite ? values.map((value) => (Number.isFinite(value) ? value : NaN)) : values;
}

function shareSampled(values: Flat): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) if (values[i] === values[i]) count++;
  return count / values.length;
}

/** Each row's own stamp, unless the stamps of whole rows repeat, as a coarse clock's do. */
function ownTimes(timeline: Timeline, sparse: boolean): Timeline {
  const { stampedS } = timeline;
  if (!stampedS || (!sparse && stampedS.some((time, row) => time === stampedS[row - 1])))
    return timeline;
  return { ...timeline, timeS: stampedS };
}

function unitWarnings(bindings: Binding[]): string[] {
  const assumed = bindings.flatMap(({ unit, match }) =>
    match && parseUnit(unit ?? '') && !parseUnit(match.channel.unit ?? '', match.channel.quantity)
      ? `"${match.channel.name}" as ${formatUnit(unit ?? '')}`
      : [],
  );
  return assumed.length === 0
    ? []
    : [
        `With no known unit, ${formatList(assumed)} ${assumed.length > 1 ? 'are' : 'is'} taken on trust. Give the units to be sure (--unit COLUMN=UNIT).`,
      ];
}

/** It runs only once no binding has a problem; see `requireBound`. */
export function prepareRun(
  definition: Definition,
  dataset: Dataset,
  context: Pick<ValueContext, 'settings' | 'profile'> & { guess?: boolean },
): Prepared {
  const { settings = {} } = context;
  checkSettings(definition, settings);
  const timeline = requireTime(dataset);
  const bindings = bindSignals(definition, dataset, settings, context.guess);
  const matched = bindings.flatMap(({ match, ...wanted }) =>
    match ? [{ ...wanted, ...match }] : [],
  );
  const columns = new Map(matched.map(({ name, channel }) => [name, channel]));
  const signals = new Map(matched.map((each) => [each.name, inModelUnits(each, each.channel)]));
  const channels = new Map([...signals].filter(([name]) => definition.channels.has(name)));
  const values = new Values(definition, { ...context, columns });
  const sources = withOrientations(definition, values, channels, timeline.timeS);
  for (const { name, computed } of bindings) {
    if (computed) signals.set(name, computeSignal(computed, sources, values, dataset.rows));
  }

  const shares = [...signals].map(([name, column]) => [name, shareSampled(column)] as const);
  for (const [name, share] of shares) {
    const binding = bindings.find((each) => each.name === name);
    if (binding && binding.role !== 'channel' && share === 0)
      binding.problem = `The column for "${name}" has no numbers in this span.`;
  }
  const { rateHz } = timeline;
  const rates = new Map(shares.map(([name, share]) => [name, (share || 1) * rateHz]));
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

  const truth = new Map<string, Flat>();
  for (const signal of [...system.states, ...system.outputs]) {
    const channel = dataset.channels.find(({ name }) => name === `true_${signal.name}`);
    if (channel) truth.set(signal.name, inModelUnits(signal, channel));
  }
  const timed = ownTimes(
    timeline,
    shares.some(([, share]) => share < 1),
  );
  const evened = (warning: string): boolean =>
    timed !== timeline && timeline.warnings.at(-1) === warning;
  const warnings = [
    ...dataset.warnings.map((warning) =>
      evened(warning)
        ? "The time stamps are very uneven, and each row's own is used. If the sensor samples evenly, give its rate (--rate HZ)."
        : warning,
    ),
    // A simulation's file has truth, and is in the model's units.
    ...(truth.size > 0 ? [] : unitWarnings(bindings)),
    ...system.warnings,
  ];
  return {
    system,
    data: { timeline: timed, signals, truth },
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
