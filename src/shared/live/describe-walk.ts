import { formatList } from '#shared/base/format';
import { roughDuration } from '#shared/profile/noise/describe-coefficient';
import type { LiveNoiseResult } from './results';

/** Whether to go on recording. */
export function describeWalk({ channels, durationS }: LiveNoiseResult): string {
  if (channels.length === 0) return 'Too few samples for a curve yet.';
  const open = channels.flatMap(({ name, noise: { randomWalk } }) =>
    randomWalk.resolved ? [] : [{ name, afterS: randomWalk.resolveAfterS ?? Infinity }],
  );
  if (open.length === 0) return 'K is resolved in every channel.';
  const which =
    open.length < channels.length ? ` for ${formatList(open.map(({ name }) => name))}` : '';
  const waitsS = open.map(({ afterS }) => afterS - durationS).filter(Number.isFinite);
  if (waitsS.length === 0) return `K not resolved${which}, and no practical record would show it.`;
  const [size, unit] = roughDuration(Math.max(...waitsS));
  const word = { min: 'minute', h: 'hour' }[unit];
  return `K not resolved yet${which}: about ${size} more ${word}${size === 1 ? '' : 's'}, if it is half of its present bound.`;
}
