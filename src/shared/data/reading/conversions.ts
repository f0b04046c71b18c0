/** Channels that are computed from a sensor's raw counts. */
import { moments } from '#shared/base/numerics/statistics';
import { warning, type Problem } from '#shared/base/problems/problem';
import { parseUnit } from '#shared/base/units/units';
import type { Channel } from '../dataset/channel';
import type { Dataset } from '../dataset/dataset';
import { resistanceOf } from '../meaning/correction';
import type { ChannelSettings, CountConversion } from '../meaning/settings';

type Encoder = Extract<CountConversion, { kind: 'encoder' }>;

/** With no wrap given, a step this near to one of these is taken for the counter's overflow. */
const USUAL_WRAPS = [2 ** 16, 2 ** 32];
const NEAR = 0.1;
const LEAST_WRAP = 32;

const usualWrap = (step: number): number | undefined =>
  USUAL_WRAPS.find((wrap) => Math.abs(Math.abs(step) / wrap - 1) < NEAR);

/** Counts per second, each the mean over the window that ends at its sample. None reaches across a gap. */
function countRate(
  { values, clock }: Channel,
  { timeline }: Dataset,
  encoder: Encoder,
): Float64Array {
  const rates = values.map(() => NaN);
  if (!timeline) return rates;
  const { timeS } = timeline;
  const breaksS = clock?.breaksS ?? timeline.breaks.map((row) => timeS[row]);
  let recent: { time: number; total: number }[] = [];
  let [previous, total, gap, samples] = [NaN, 0, 0, 0];
  values.forEach((count, row) => {
    if (Number.isNaN(count)) return;
    const step = count - previous || 0;
    const wrap = encoder.wrap ?? usualWrap(step);
    total += wrap ? step - wrap * Math.round(step / wrap) : step;
    previous = count;
    for (; breaksS[gap] <= timeS[row]; gap++) recent = [];
    // A port's own period is truer than the rows that it was joined to.
    const time = clock ? samples++ / clock.rateHz : timeS[row];
    while (recent.length > 1 && time - recent[1].time >= 0.999 * (encoder.windowS ?? 0))
      recent.shift();
    if (time > recent[0]?.time) rates[row] = (total - recent[0].total) / (time - recent[0].time);
    recent.push({ time, total });
  });
  return rates;
}

function convert(
  channel: Channel,
  dataset: Dataset,
  conversion: CountConversion,
): [what: string, unit: string, values: Float64Array] {
  switch (conversion.kind) {
    case 'encoder': {
      const { countsPerTurn, wheelDiameterM: diameter } = conversion;
      const perCount = (channel.scale * Math.PI * (diameter ?? 2)) / countsPerTurn;
      const speed = countRate(channel, dataset, conversion).map((rate) => rate * perCount);
      return ['speed', diameter ? 'm/s' : 'rad/s', speed];
    }
    case 'divider': {
      const divider = { ...conversion, supply: conversion.fullScale };
      return ['resistance', 'ohm', channel.values.map((count) => resistanceOf(count, divider))];
    }
    case 'thermometer': {
      const { countsPerDegree, atZero } = conversion;
      return ['celsius', 'degC', channel.values.map((count) => count / countsPerDegree + atZero)];
    }
  }
}

/** Many sketches convert the temperature alone. Counts have no fraction. */
function isInDegrees({ values }: Channel): boolean {
  const { min, max } = moments(values);
  return min > -60 && max < 150 && values.some((value) => value % 1);
}

/** What the counts say against the way that they are converted. */
function doubtAbout({ name, values }: Channel, conversion: CountConversion): Problem[] {
  const { min, max } = moments(values);
  if (conversion.kind === 'divider' && max > conversion.fullScale) {
    return [
      warning(
        'beyondAdc',
        `"${name}" reaches ${max}, and the ADC ends at ${conversion.fullScale}, so there is no resistance there. Check its bits.`,
      ),
    ];
  }
  if (conversion.kind !== 'encoder' || conversion.wrap || max - min < LEAST_WRAP) return [];
  const counts = values.filter(Number.isFinite);
  const jump = moments(counts.subarray(1).map((count, i) => Math.abs(count - counts[i]))).max;
  if (counts.length < LEAST_WRAP || jump < 0.75 * (max - min) || usualWrap(jump)) return [];
  return [
    warning(
      'counterWraps',
      `"${name}" jumps by ${jump} in one step, which gives a false speed. If the counter wraps, say where (such as wrap=${2 ** Math.ceil(Math.log2(jump))}).`,
    ),
  ];
}

export function withConversions(
  dataset: Dataset,
  settings: Record<string, ChannelSettings> = {},
): Dataset {
  const columnNames = [...dataset.columnNames];
  const problems = [...dataset.problems];
  const channels = dataset.channels.flatMap((channel): Channel[] => {
    const conversion = settings[channel.column]?.conversion;
    if (!conversion || (conversion.kind === 'thermometer' && isInDegrees(channel)))
      return [channel];
    problems.push(...doubtAbout(channel, conversion));
    const [what, unit, values] = convert(channel, dataset, conversion);
    let name = columnNames.includes(what) ? `${channel.name} ${what}` : what;
    while (columnNames.includes(name)) name += '_';
    const quantity = parseUnit(unit)?.quantity ?? null;
    const column = columnNames.push(name) - 1;
    const made = { name, quantity, axis: null, unit, scale: 1, column, values, derived: true };
    return [
      { ...channel, quantity: null },
      { ...made, clock: channel.clock },
    ];
  });
  return { ...dataset, columnNames, channels, problems };
}
