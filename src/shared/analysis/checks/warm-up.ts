import { formatList, formatNumber, formatUnit } from '#shared/base/format';
import { fitLine, moments } from '#shared/base/numerics/statistics';
import type { Remedy } from '#shared/base/problems/remedy';
import { inSi, toSi, type Channel } from '#shared/data/dataset/channel';
import { findingFor, type Finding } from './finding';

const BLOCKS = 40;
/** °C. A smaller change is the room, not a warm-up. */
const LEAST_WARMING = 1;
/** A correlation over the blocks that chance gives 1 time in 300. */
const FOLLOWS = 0.45;
/** Where a sensor's own temperature lies, in °C. */
const PLAUSIBLE_TEMPERATURE = [15, 70];

export interface WarmUp {
  /** The temperature channel, and its first and last reading in °C. */
  channel: string;
  from: number;
  to: number;
  /** For each analysed channel, its change per °C in its own unit. */
  slopes: { name: string; perDegree: number; correlation: number }[];
}

function blockMeans(values: Float64Array): number[] {
  const edge = (k: number): number => Math.round((k * values.length) / BLOCKS);
  return Array.from({ length: BLOCKS }, (_, k) => moments(values, edge(k), edge(k + 1)).mean);
}

/** Most of its change comes in the first quarter, far beyond the wander that follows. */
function settles(means: number[], dominance: number): boolean {
  const { min, max } = moments(means, BLOCKS / 4);
  return Math.abs(means[BLOCKS / 4] - means[0]) > dominance * (max - min);
}

/** Without a header, a temperature shows as a smooth rise that levels off at a likely value. */
function looksLikeTemperature({ quantity, unit, values }: Channel): boolean {
  if (quantity || unit) return false;
  const means = blockMeans(values);
  const { min, max } = moments(values);
  const rises = means[BLOCKS - 1] - means[0] > Math.max(LEAST_WARMING, (max - min) / 3);
  const [coldest, hottest] = PLAUSIBLE_TEMPERATURE;
  return min > coldest && max < hottest && rises && settles(means, 1);
}

export function checkWarmUp(
  all: readonly Channel[],
  analysed: readonly Channel[],
): { warmUp: WarmUp | null; findings: Finding[] } {
  // A thermometer in raw counts tells nothing in °C.
  const thermometer =
    all.find(
      ({ quantity, unit, values }) =>
        quantity === 'temperature' && (unit ?? Math.abs(moments(values).mean) < 150),
    ) ?? all.find(looksLikeTemperature);
  const temperature = thermometer ? inSi(thermometer) : new Float64Array();
  const edge = Math.ceil(temperature.length / 500);
  const from = moments(temperature, 0, edge).mean;
  const to = moments(temperature, temperature.length - edge).mean;
  const advice = 'Let the sensor settle first.';
  const remedies: Remedy[] = [{ set: 'from' }];

  if (!thermometer || !(Math.abs(to - from) >= LEAST_WARMING)) {
    const settling = analysed.filter(({ values }) => settles(blockMeans(values), 2.5));
    const names = formatList(settling.map(({ name }) => name));
    const message = `Warm-up drift in ${names}: the level moves early on, then settles. ${advice}`;
    return {
      warmUp: null,
      findings: findingFor('warmUp', 'warning', settling, () => message, remedies),
    };
  }

  const temperatureMeans = blockMeans(temperature);
  const slopes = analysed
    .filter((channel) => channel !== thermometer)
    .map((channel) => {
      const { values } = channel;
      const { factor } = toSi(channel);
      const { correlation } = fitLine(temperatureMeans, blockMeans(values));
      const unit = formatUnit(toSi(channel).unit);
      return {
        name: channel.name,
        unit,
        perDegree: factor * fitLine(temperature, values).slope,
        correlation: Math.sign(factor) * correlation,
      };
    });
  const following = slopes.filter(({ correlation }) => Math.abs(correlation) >= FOLLOWS);
  const effects = following.map(
    ({ name, unit, perDegree }) =>
      `${name} by ${formatNumber(perDegree)}${unit && ` ${unit}`} per °C`,
  );
  const subject = thermometer.quantity
    ? thermometer.name
    : `${thermometer.name}, which looks like a temperature,`;
  const message =
    `${to > from ? 'Warm-up' : 'Cooling'}: ${subject} goes from ${from.toFixed(1)} to ${to.toFixed(1)} °C` +
    (effects.length > 0 ? `, and moves ${formatList(effects, 12)}` : '') +
    `. Such drift is read as random walk. ${advice}`;
  return {
    warmUp: {
      channel: thermometer.name,
      from,
      to,
      slopes: slopes.map(({ name, perDegree, correlation }) => ({ name, perDegree, correlation })),
    },
    findings: [
      {
        kind: 'warmUp',
        level: 'warning',
        channels: following.map(({ name }) => name),
        message,
        remedies,
      },
    ],
  };
}
