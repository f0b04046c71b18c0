/** What the user should know of how stamps were mended and read. */
import { formatCount, formatDuration, formatShort } from '#shared/base/format';
import { those, warning, type Problem } from '#shared/base/problems/problem';
import type { Remedy } from '#shared/base/problems/remedy';
import { CLOCK_KINDS, type ClockKind } from '../meaning/settings';
import type { ClockReading } from './clock/classify-clock';
import type { RepairedStamps } from './repair-stamps';

/** A stated rate may be off by this much, as a chip's own oscillator is. */
const RATE_SLACK = 0.05;

export const otherClocks = (kind: ClockKind): Remedy[] => [
  { set: 'clock', choices: CLOCK_KINDS.filter((each) => each !== kind) },
];

export function repairProblems(
  { wraps, resets, outliers, disordered }: RepairedStamps,
  timedByHost: boolean,
): Problem[] {
  return those([
    wraps > 0 &&
      warning(
        'clockWrapped',
        `The clock overflowed ${formatCount(wraps, 'time')} and was unwrapped.`,
      ),
    resets.length > 0 &&
      warning(
        'clockRestarted',
        `The clock started again ${formatCount(resets.length, 'time')}, first at row ` +
          `${formatCount(resets[0] + 1)}, as after a reset. Each restart is a gap${timedByHost ? ', timed by the computer' : ' of unknown length'}.`,
      ),
    outliers > 0 &&
      warning(
        'absurdStamps',
        `Ignored ${formatCount(outliers, 'missing or absurd time stamp')}; the samples were kept.`,
      ),
    disordered > 0 &&
      warning(
        'disorderedStamps',
        `${formatCount(disordered, 'time stamp')} went backwards, and took the time of the row before.`,
      ),
  ]);
}

export function fitProblems({ kind, rounded, longestDelay }: ClockReading): Problem[] {
  if (kind !== 'late') return [];
  const [own, message] = rounded
    ? [
        'roundedStamps',
        'The stamps skip a count at regular intervals. That was taken as rounding, not as lost samples, and an even clock was fitted.',
      ]
    : [
        'bunchedStamps',
        `Time stamps repeat, bunch or come up to ${formatDuration(longestDelay)} late, and then catch up. An even clock was fitted to them.`,
      ];
  return [warning(own, message, otherClocks(kind))];
}

export function rateDoubt(
  statedHz: number,
  whose: string,
  stampedHz: number,
  basis: string,
  used: 'stated' | 'stamps',
): Problem[] {
  if (Math.abs(statedHz / stampedHz - 1) <= RATE_SLACK) return [];
  const [stated, stamped] = [statedHz, stampedHz].map((rateHz) => formatShort(rateHz, 4));
  const message = `By ${basis} the rate is ${stamped} Hz, but ${whose} is ${stated} Hz. ${used === 'stated' ? stated : stamped} Hz was used.`;
  return [
    warning('rateContradicted', message, [
      { set: 'rate', value: used === 'stated' ? stamped : stated },
    ]),
  ];
}

/** For people, after "The clock is". */
export function describeClock({ kind, rounded, ratesHz }: ClockReading, several: boolean): string {
  if (kind === 'even') return 'even, as stamped';
  if (kind === 'late')
    return rounded ? 'even, fitted to rounded stamps' : 'even, fitted to late stamps';
  if (several) return 'uneven, of several sensors';
  return ratesHz
    ? `uneven, from ${ratesHz.map((rateHz) => formatShort(rateHz, 3)).join(' to ')} Hz`
    : 'uneven, as stamped';
}
