import { toSi, type Channel } from '#shared/data/dataset/channel';
import { UNEVEN_JITTER } from '#shared/data/time/find-timeline';
import { rowAt, timelineOfStamps, type Timeline } from '#shared/data/time/timeline';
import { makeSeries, stretchLengths, type Series } from './series';

/** With stretches this short on average, a channel may have a slower clock of its own. */
const SPARSE_STRETCH = 10;

/** A channel, broken at every gap and missing cell. */
export function channelSeries(channel: Channel, { rateHz, breaks, timeS }: Timeline): Series {
  const { values } = channel;
  const { factor } = toSi(channel);
  const sampled = (column: Float64Array): Float64Array =>
    column.filter((_, row) => !Number.isNaN(values[row]));
  if (channel.clock) {
    const stamps = sampled(timeS);
    const own = channel.clock.breaksS.map((time) => rowAt(stamps, time - 1e-9));
    return makeSeries(sampled(values), 1 / channel.clock.rateHz, own, factor);
  }
  const series = makeSeries(values, 1 / rateHz, breaks, factor);
  const present = stretchLengths(series).reduce((total, length) => total + length, 0);
  if (present === values.length || present > SPARSE_STRETCH * series.stretches.length)
    return series;

  const own = timelineOfStamps(
    { basis: '', values: sampled(timeS), secondsPerUnit: 1, moduli: [], arrivals: false },
    [],
    [],
  );
  const regular = own && (own.jitter ?? 1) < UNEVEN_JITTER && own.breaks.length < present / 50;
  return regular ? makeSeries(sampled(values), 1 / own.rateHz, own.breaks, factor) : series;
}
