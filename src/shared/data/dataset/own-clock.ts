import { UNEVEN_JITTER } from '../time/find-timeline';
import { clockOfChannel, rateOf, rowAt, type Timeline } from '../time/timeline';
import type { Channel } from './channel';

export interface ChannelClock {
  rateHz: number;
  /** The samples, counted without the empty cells, that follow a gap. */
  breaks: number[];
  even: boolean;
}

/** A channel is slower than the rows below this share of their rate. */
const SLOWER = 0.98;

/** The clock of a channel that is not on every row. Null if it is the rows', with some cells missing. */
export function ownClockOf({ values, clock }: Channel, timeline: Timeline): ChannelClock | null {
  const { timeS, rateHz, several } = timeline;
  if (clock) {
    const stamps = timeS.filter((_, row) => !Number.isNaN(values[row]));
    return {
      rateHz: clock.rateHz,
      breaks: clock.breaksS.map((time) => rowAt(stamps, time - 1e-9)),
      even: true,
    };
  }
  const own = values.includes(NaN) ? clockOfChannel(timeS, values, { rounded: true }) : null;
  if (!own || (!several && rateOf(own.period) > SLOWER * rateHz)) return null;
  const even = own.kind !== 'uneven' && (own.jitter ?? 0) <= UNEVEN_JITTER;
  return { rateHz: rateOf(own.period), breaks: own.gaps, even };
}
