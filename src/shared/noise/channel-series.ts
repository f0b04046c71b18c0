import { converted, toSi, type Channel } from '../table/channel';
import { UNEVEN_JITTER } from '../table/dataset';
import { timelineOfStamps, type Timeline } from '../time/timeline';
import { makeSeries, stretchLengths, type Series } from './series';

/** With stretches this short on average, a channel may have a slower clock of its own. */
const SPARSE_STRETCH = 10;

/** A channel in SI, broken at every gap and missing cell. */
export function channelSeries(channel: Channel, { rateHz, breaks, timeS }: Timeline): Series {
  const values = converted(channel.values, toSi(channel));
  const series = makeSeries(values, 1 / rateHz, breaks);
  const present = stretchLengths(series).reduce((total, length) => total + length, 0);
  if (present === values.length || present > SPARSE_STRETCH * series.stretches.length)
    return series;

  const stamps = timeS.filter((_, row) => !Number.isNaN(values[row]));
  const own = timelineOfStamps(
    { basis: '', values: stamps, secondsPerUnit: 1, moduli: [], arrivals: false },
    [],
    [],
  );
  const regular = own && (own.jitter ?? 1) < UNEVEN_JITTER && own.breaks.length < present / 50;
  return regular
    ? makeSeries(
        values.filter((value) => !Number.isNaN(value)),
        1 / own.rateHz,
        own.breaks,
      )
    : series;
}
