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
import type { Summary } from '#shared/data/summary/summary';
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
    ...(summary.clock ? [['Clock', summary.clock.text]] : []),
    ['Duration', durationS === null ? 'unknown' : formatDuration(durationS)],
    ['Gaps', gaps.length > 0 ? formatList(gapTexts, 4) : 'none'],
    ['Rejected', formatCount(rejectedLines, 'line')],
    ...summary.markers.map(({ label, timeS }) => [
      'Marker',
      `${formatShort(timeS, 6)} s: ${label}`,
    ]),
  ]);
  const rates = channels.some((channel) => channel.rateHz !== rateHz);
  const figures = table([
    [
      'Channel',
      'Quantity',
      'Written in',
      'Unit',
      'Mean',
      'Std',
      'Min',
      'Max',
      'Missing',
      ...(rates ? ['Rate'] : []),
    ],
    ...channels.map(
      ({
        name,
        quantity,
        axis,
        unit,
        statedUnit,
        suggestedUnit,
        mean,
        std,
        min,
        max,
        missing,
        rateHz: own,
      }) => [
        name,
        [quantity && QUANTITIES[quantity].label.toLowerCase(), axis].filter(Boolean).join(' '),
        suggestedUnit ? `${formatUnit(suggestedUnit)}?` : formatUnit(statedUnit),
        formatUnit(unit),
        formatLevel(mean, std),
        formatNumber(std),
        formatLevel(min, std),
        formatLevel(max, std),
        formatCount(missing),
        ...(rates && own ? [`${formatShort(own)} Hz`] : []),
      ],
    ),
  ]);
  return `${facts}\n\n${figures}`;
}
