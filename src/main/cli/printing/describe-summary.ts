import {
  formatCount,
  formatDuration,
  formatLevel,
  formatList,
  formatNumber,
  formatShort,
  formatUnit,
} from '#shared/base/format';
import { QUANTITIES } from '#shared/base/units/quantities';
import type { Summary } from '#shared/data/dataset/summary';
import { table } from './output';

export function describeSummary(summary: Summary): string {
  const { format, rows, rateHz, durationS, timeBasis, gaps, rejectedLines, channels } = summary;
  const gapTexts = gaps.map(
    ({ startS, lengthS }) => `${formatDuration(lengthS)} at ${formatShort(startS, 6)} s`,
  );
  const facts = table([
    ['Format', format],
    ['Rows', formatCount(rows)],
    ['Rate', rateHz ? `${formatShort(rateHz, 6)} Hz, from ${timeBasis}` : 'unknown (--rate HZ)'],
    ['Duration', durationS === null ? 'unknown' : formatDuration(durationS)],
    ['Gaps', gaps.length > 0 ? formatList(gapTexts, 4) : 'none'],
    ['Rejected', formatCount(rejectedLines, 'line')],
    ...summary.markers.map(({ label, timeS }) => [
      'Marker',
      `${formatShort(timeS, 6)} s: ${label}`,
    ]),
  ]);
  const figures = table([
    ['Channel', 'Quantity', 'Written in', 'Unit', 'Mean', 'Std', 'Min', 'Max', 'Missing'],
    ...channels.map(
      ({ name, quantity, axis, unit, statedUnit, suggestedUnit, mean, std, min, max, missing }) => [
        name,
        [quantity && QUANTITIES[quantity].label.toLowerCase(), axis].filter(Boolean).join(' '),
        suggestedUnit ? `${formatUnit(suggestedUnit)}?` : formatUnit(statedUnit),
        formatUnit(unit),
        formatLevel(mean, std),
        formatNumber(std),
        formatLevel(min, std),
        formatLevel(max, std),
        formatCount(missing),
      ],
    ),
  ]);
  return `${facts}\n\n${figures}`;
}
