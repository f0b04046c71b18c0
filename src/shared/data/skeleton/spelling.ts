/** Finds from a sample how its commas, dashes and colons are meant. */
import { warning, type Problem } from '#shared/base/problems/problem';
import { readClock } from '../text/date-time';
import type { TextOptions } from '../text/line-format';
import type { Spelling } from '../text/split-numbers';

export function findSpelling(
  lines: readonly string[],
  { decimal }: TextOptions,
): { spelling: Spelling; problems: Problem[] } {
  const later = lines.slice(lines.length >> 1).filter((line) => /\d/.test(line));
  const share = (pattern: RegExp): number =>
    later.filter((line) => pattern.test(line)).length / later.length;

  const clocks = later.flatMap(
    (line) => readClock(/\d+:\d\d?:\d\d?(?!\d)/.exec(line)?.[0] ?? '') ?? [],
  );
  const falls = clocks.filter((clock, i) => clock < clocks[i - 1]).length;
  const padded = share(/\d:\d\d:\d\d/) > 0;
  const noClocks =
    (!padded && !(clocks[clocks.length - 1] > clocks[0] && falls === 0)) ||
    falls > Math.max(1, clocks.length / 10) ||
    clocks.length < share(/\d:\d+:\d/) * later.length * 0.9;

  // A sign would be missing from some lines, or follow a space.
  const dashParts =
    share(/[\p{L}\d]--\d/u) > 0 || (share(/\d-\d/) === 1 && share(/\d[\s,;]+-?\d/) === 0);

  // `20,05` and `-0,5` are decimals, since no whole number is written so.
  const paired = share(/\d,\d/) > 0 && share(/\d\.\d|\d,\d+,-?\d|\d,-\d/) === 0;
  const shown = share(/\d,0\d|-0,\d/) > 0;
  const decimalComma = decimal ? decimal === 'comma' : paired && shown;
  const fractions = later.flatMap((line) => line.match(/(?<=\d,)\d+/g) ?? []);
  const doubtful =
    !decimal && paired && !shown && new Set(fractions.map(({ length }) => length)).size === 1;
  const example = later.flatMap((line) => /\d+,\d+/.exec(line) ?? [])[0];
  const message = `Numbers such as "${example}" were read as two whole numbers. The comma may be a decimal mark.`;
  return {
    spelling: { decimalComma, dashParts, noClocks },
    problems: doubtful
      ? [warning('decimalMark', message, [{ set: 'decimal', value: 'comma' }])]
      : [],
  };
}
