/** Lines of a tag and its numbers, such as `A,0.1,0.2,9.8` or `Gyro: 1, 2, 3`. */
import { AXES } from '#shared/base/units/quantities';
import { detectPairs, type Pair } from './labelled-format';
import { isComment, type Detection } from './line-format';
import { readNumber } from './scan-number';

const TAG = /^\s*[$>]?(\p{L}[^:=,;\t]{0,30}?)\s*([:=,;\t]|\s(?=\s*[+-]?\d))\s*(.+?)[\s,;]*$/u;

function readTagged(line: string): { tag: string; colon: boolean; values: number[] } | null {
  const [, tag, after, rest] = TAG.exec(line) ?? [];
  // Beside semicolons or tabs, a comma is a decimal mark.
  if (!tag || (/[;\t]/.test(line) && /\d,\d/.test(rest))) return null;
  const values = rest.split(/\s*[,;|]\s*|\s+/).map((cell) => readNumber(cell, '.'));
  return values.every((value) => value !== undefined)
    ? { tag, colon: /[:=]/.test(after), values }
    : null;
}

/** A table may start with a column of labels too, but that has a header or keeps each for a while. */
export function detectTagged(lines: string[]): Detection | null {
  const parsed = lines.map((line) => (isComment(line) ? null : readTagged(line)));
  const tagged = parsed.filter((line) => line !== null);
  const widths = new Map(
    tagged.slice(tagged.length / 2).map(({ tag, values }) => [tag, values.length]),
  );
  const changes = tagged.filter(({ tag }, i) => tag !== tagged[i - 1]?.tag).length;
  const above = lines[parsed.findIndex((line) => line !== null) - 1] ?? '';
  const headed =
    above.split(/[,;\t]/).length === (tagged[0]?.values.length ?? 0) + 1 && !/\d[,;]/.test(above);
  const interleaved = changes > tagged.length / 2 && widths.size <= tagged.length / 3;
  const announced = tagged.every(({ colon }) => colon) && widths.size === 1;
  if (headed || !(interleaved || announced) || Math.max(...widths.values()) < 2) return null;

  const readPairs = (line: string): Pair[] | null => {
    const { tag = '', values = [] } = readTagged(line) ?? {};
    if (values.length === 0 || values.length !== (widths.get(tag) ?? values.length)) return null;
    const label = (i: number): string =>
      values.length === 1 ? tag : `${tag} ${values.length === 3 ? AXES[i] : i + 1}`;
    return values.map((value, i) => ({ label: label(i), value, unit: '' }));
  };
  return detectPairs(lines, readPairs, 'tagged lines');
}
