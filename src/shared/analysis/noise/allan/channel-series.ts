import { toSi, type Channel } from '#shared/data/dataset/channel';
import { ownClockOf } from '#shared/data/dataset/own-clock';
import type { Timeline } from '#shared/data/time/timeline';
import { makeSeries, type Series } from './series';

/** A channel at its own rate, broken at every gap and missing cell. */
export function channelSeries(channel: Channel, timeline: Timeline): Series {
  const { values } = channel;
  const { factor } = toSi(channel);
  const own = ownClockOf(channel, timeline);
  if (!own) return makeSeries(values, 1 / timeline.rateHz, timeline.breaks, factor);
  const samples = values.filter((value) => !Number.isNaN(value));
  return makeSeries(samples, 1 / own.rateHz, own.breaks, factor);
}
