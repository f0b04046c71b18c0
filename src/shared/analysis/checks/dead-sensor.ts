/** Signs that a sensor's numbers are no measurement: it has stopped, or its firmware hides small values. */
import { formatDuration, formatList, formatShort } from '#shared/base/format';
import type { Channel } from '#shared/data/dataset/channel';
import { triadsOf } from '#shared/data/physics/triads';
import type { Timeline } from '#shared/data/time/timeline';
import { findingFor, type Finding } from './finding';

const LEAST_FROZEN_ROWS = 20;
/** A sensor whose noise is below its resolution repeats itself too, but then all the time. */
const LEAST_CHANGING = 0.5;
const LOOKED_AT = 50_000;
const DEAD_BAND = { leastZeros: 0.2, leastSteps: 2.5, leastOthers: 20 };

/** The runs of rows in which no axis changes, of a sensor that otherwise does on most. */
export function frozenRuns(axes: readonly Float64Array[]): { start: number; end: number }[] {
  const [x, y, z] = axes;
  const runs: { start: number; end: number }[] = [];
  let [start, changes, frozen] = [0, 0, 0];
  for (let row = 1; row <= x.length; row++) {
    if (x[row] === x[start] && y[row] === y[start] && z[row] === z[start]) continue;
    if (row - start >= LEAST_FROZEN_ROWS) {
      runs.push({ start, end: row });
      frozen += row - start;
    }
    [start, changes] = [row, changes + 1];
  }
  const zero = ({ start: row }: { start: number }): boolean => !x[row] && !y[row] && !z[row];
  const noisy =
    changes > LEAST_CHANGING * (x.length - frozen) && (frozen < x.length / 2 || runs.length === 1);
  return noisy
    ? runs
    : runs.filter(
        (run) => zero(run) && runs.some((other) => !zero(other)) === false && runs.length < 4,
      );
}

export function checkStopped(channels: readonly Channel[], { timeS }: Timeline): Finding[] {
  const quantities = ['acceleration', 'angularRate', 'magneticField'] as const;
  return quantities
    .flatMap((quantity) => triadsOf(channels, quantity))
    .flatMap((triad) => {
      const runs = frozenRuns(triad.map(({ values }) => values));
      if (runs.length === 0) return [];
      const [{ start, end }, last] = [runs[0], runs[runs.length - 1]];
      const before = start >= timeS.length - last.end;
      const time = (row: number): string => formatShort(timeS[row], 7);
      const message =
        `${formatList(triad.map(({ name }) => name))} do not change at all for ${formatDuration(timeS[end - 1] - timeS[start])} from ${formatShort(timeS[start])} s. ` +
        'The sensor had stopped, which is no rest: that part makes the noise look smaller.';
      const remedy = before
        ? { set: 'to' as const, value: time(Math.max(0, start - 1)) }
        : { set: 'from' as const, value: time(last.end) };
      return findingFor('stopped', 'warning', triad, () => message, [remedy]);
    });
}

/** Many exact zeros, and then nothing for several steps on either side. */
function hasDeadBand({ values }: Channel): boolean {
  const head = values.subarray(0, LOOKED_AT).filter((value) => !Number.isNaN(value));
  const others = head
    .filter((value) => value !== 0)
    .map(Math.abs)
    .sort();
  if (
    others.length > (1 - DEAD_BAND.leastZeros) * head.length ||
    others.length < DEAD_BAND.leastOthers
  )
    return false;
  const step = others.reduce(
    (least, size, i) => Math.min(least, size - others[i - 1] || least),
    Infinity,
  );
  // Noise that just clears the band crowds its edge.
  return others[0] > DEAD_BAND.leastSteps * step && others[others.length >> 1] < 2 * others[0];
}

export function checkDeadBand(channels: readonly Channel[]): Finding[] {
  const found = channels.filter(hasDeadBand);
  return findingFor(
    'deadBand',
    'warning',
    found,
    () =>
      `Small values of ${formatList(found.map(({ name }) => name))} were set to zero by a dead band, so the noise cannot be measured. Switch that off in the firmware, and record again.`,
  );
}
