import { formatNumber, formatShort } from '#shared/base/format';
import { RADIANS_PER_DEGREE } from '#shared/base/units/quantities';
import type { OrientationSummary } from './orient';

export function describeOrientation({
  columns,
  beta,
  betaOrigin,
  final,
  rmse,
}: OrientationSummary): [label: string, value: string][] {
  const errors = Object.entries(rmse ?? {}).flatMap(([part, size]): [string, string][] =>
    size === null ? [] : [[`RMSE, ${part}`, `${formatNumber(size / RADIANS_PER_DEGREE)}°`]],
  );
  return [
    ['Columns', columns.join(', ')],
    ['β', `${formatShort(beta, 3)} rad/s, ${betaOrigin}`],
    ...Object.entries(final).map(([name, angle]): [string, string] => [
      `Final ${name}`,
      `${(angle / RADIANS_PER_DEGREE).toFixed(2)}°`,
    ]),
    ...errors,
  ];
}
