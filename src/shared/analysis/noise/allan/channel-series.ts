import { toSi, type Channel } from '#shared/data/dataset/channel';
import { ownClockOf } from '#shared/data/dataset/own-clock';
import type { Timeline } from '#shared/data/time/timeline';
import { makeSeries, type Series } from './series';
import { acrossShortLosses } from './short-losses';

/** A channel at its own rate, broken at every gap and missing cell. */
export function channelSeries(channel: Channel, timeline: Timeline): Series {
  const { values } = channel;
  const { factor } = toSi(channel);
  const own = ownClockOf(channel, timeline);
  if (!own) return makeSeries(values, 1 / timeline.rateHz, timeline.breaks, factor);
  const samples = values.filter((value) => !Number.isNaN(value));
  return makeSeries(samples, 1 / own.rateHz, own.breaks, factor);
}
/** The same, whole across scattered losses and a logger's short pauses. */
export function bridgedSeries(
  series: Series,
  { values }: Channel,
  { timeS, restartsS = [] }: Timeline,
): Series {
  if (series.stretches.length < 2) return series;
  const ownS =
    series.values === values ? timeS : timeS.filter((_, row) => !Number.isNaN(values[row]));
  return acrossShortLosses(series, ownS, restartsS);
}
