import { formatList, formatNumber } from '#shared/base/format';
import { columnMoments } from '#shared/base/numerics/statistics';
import { STANDARD_GRAVITY } from '#shared/base/units/quantities';
import { toSi, type Channel } from '#shared/data/dataset/channel';
import { unitRemedies } from '#shared/data/meaning/unit-remedies';
import { findingFor, type Finding } from './finding';

/** In g: what an uncalibrated sensor may read at rest, and one whose gravity was taken off. */
const AT_REST = [0.75, 1.3];
const WITHOUT_GRAVITY = 0.05;

/** A still accelerometer reads 1 g, which shows a wrong unit or scale. */
export function checkGravity(channels: readonly Channel[]): Finding[] {
  const axes = channels.filter((channel) => toSi(channel).unit === 'm/s^2');
  if (axes.length !== 3) return [];
  const size =
    Math.hypot(...axes.map((axis) => toSi(axis).factor * columnMoments(axis.values).mean)) /
    STANDARD_GRAVITY;
  const wrong = size > AT_REST[1] || (size < AT_REST[0] && size > WITHOUT_GRAVITY);
  return findingFor(
    'unit',
    'warning',
    wrong ? axes : [],
    () =>
      `At rest, ${formatList(axes.map(({ name }) => name))} read ${formatNumber(size)} g together, not 1 g. ` +
      'Their unit or scale is probably wrong, and their figures with it.',
    [...unitRemedies(axes), { set: 'scale', of: axes.map(({ name }) => name) }],
  );
}
