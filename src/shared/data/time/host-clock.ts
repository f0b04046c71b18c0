import { formatDuration } from '#shared/base/format';
import { interpolate } from '#shared/base/numerics/polynomial';
import { fitLine, moments } from '#shared/base/numerics/statistics';
import { warning, type Problem } from '#shared/base/problems/problem';
import { rowAt, type Timeline } from './timeline';

/** A delay that changes by this much across a gap is a clock that started again. */
const RESTART_S = 0.25;
/** A shorter stretch cannot tell drift from delay. */
const LEAST_DRIFT_S = 5;
/** No working oscillator is further off. Data that seem so were not sent as they were measured. */
const MOST_DRIFT = 0.02;
const BLOCK_S = 30;

/** The clock's offset at each of its times. Delays only ever add, so the least of each block is the truest. */
function offsetOf(timeS: Float64Array, delayS: Float64Array): (time: number) => number {
  const [first, last] = [timeS[0], timeS[timeS.length - 1]];
  const drift = last - first < LEAST_DRIFT_S ? 0 : fitLine(timeS, delayS).slope;
  if (!(Math.abs(drift) < MOST_DRIFT)) return () => delayS[0];
  const level = delayS.map((delay, row) => delay - drift * timeS[row]);
  const [centres, least]: number[][] = [[], []];
  for (let start = 0; start < timeS.length;) {
    const whole = last - timeS[start] > 2 * BLOCK_S;
    const end = whole ? rowAt(timeS, timeS[start] + BLOCK_S) : timeS.length;
    centres.push((timeS[start] + timeS[end - 1]) / 2);
    least.push(moments(level, start, end).min);
    start = end;
  }
  const knots = [first - 1, ...centres, last + 1];
  const offsets = [least[0], ...least, least[least.length - 1]];
  return (time) => drift * time + interpolate(knots, offsets, time);
}

/** A device's times on the computer's clock, as even as the device's own. */
export function onHostClock({ timeS, breaks }: Timeline, arrivalS: Float64Array): Float64Array {
  const delayS = timeS.map((time, row) => arrivalS[row] - time);
  const restarts = breaks.filter((row) => Math.abs(delayS[row] - delayS[row - 1]) > RESTART_S);
  const hostS = new Float64Array(timeS.length);
  [0, ...restarts].forEach((start, k) => {
    const end = restarts[k] ?? timeS.length;
    const offset = offsetOf(timeS.subarray(start, end), delayS.subarray(start, end));
    for (let row = start; row < end; row++)
      hostS[row] = Math.max(hostS[row - 1] ?? -Infinity, timeS[row] + offset(timeS[row]));
  });
  return hostS;
}

/** A wrong unit or byte order shows as a clock that does not keep pace with the computer's. */
export function paceDoubt({ timeS, basis }: Timeline, arrivalS: Float64Array | null): Problem[] {
  const span = (times: Float64Array): number => times[times.length - 1] - times[0];
  const [ownS, hostS] = [span(timeS), arrivalS ? span(arrivalS) : 0];
  if (!(hostS > LEAST_DRIFT_S) || Math.abs(Math.log(ownS / hostS)) < Math.LN2) return [];
  return [
    warning(
      'clockPace',
      `By ${basis} the rows span ${formatDuration(ownS)}, but they arrived over ${formatDuration(hostS)}. ` +
        'If they were sent as they were measured, that column, its unit or its byte order is wrong.',
      [{ set: 'time' }],
    ),
  ];
}
