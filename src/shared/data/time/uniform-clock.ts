import { moments } from '#shared/base/numerics/statistics';
import type { Clock } from './find-gaps';

/** One even clock laid through bunched stamps: a shared period, and a start for each stretch. */
export function fitUniformClock(
  { stamps, slots }: Clock,
  breaks: readonly number[],
): { period: number; times: Float64Array } {
  const stretches = [0, ...breaks].map((start, k) => {
    const end = breaks[k] ?? stamps.length;
    let total = 0;
    for (let i = start; i < end; i++) total += slots(i);
    return { start, end, slot: total / (end - start), stamp: moments(stamps, start, end).mean };
  });
  let slotSquares = 0;
  let products = 0;
  for (const { start, end, slot, stamp } of stretches) {
    for (let i = start; i < end; i++) {
      slotSquares += (slots(i) - slot) ** 2;
      products += (slots(i) - slot) * (stamps[i] - stamp);
    }
  }
  const period = products / slotSquares;
  const times = new Float64Array(stamps.length);
  for (const { start, end, slot, stamp } of stretches) {
    const fitted = stamp + (slots(start) - slot) * period;
    const first = start === 0 ? fitted : Math.max(fitted, times[start - 1] + period);
    for (let i = start; i < end; i++) times[i] = first + (slots(i) - slots(start)) * period;
  }
  return { period, times };
}
