import { formatCount, formatDuration, formatShort } from '#shared/base/format';
import type { Summary } from '#shared/data/summary/summary';

export function describeRate({ rateHz, timeBasis }: Summary): string {
  return rateHz ? `${formatShort(rateHz, 5)} Hz, from ${timeBasis}` : 'no time or rate';
}

export function describeGaps({ gaps }: Summary): string {
  if (gaps.length === 0) return 'none';
  const lost = gaps.reduce((total, { lengthS }) => total + lengthS, 0);
  return `${formatCount(gaps.length)}, ${formatDuration(lost)} in all`;
}
