/** Finds how lines of delimited cells are laid out, from a sample of them. */
import { maxBy, mostCommon, sum } from '#shared/base/numerics/statistics';
import type { RawColumn } from '../table/raw-table';
import { dateReader, readClock } from './date-time';
import { ungrouped } from './digit-groups';
import { isComment, type TextOptions } from './line-format';
import { readNumber, type DecimalMark } from './scan-number';
import { DELIMITERS, splitCells, type DelimiterName } from './split-cells';

export type CellKind = RawColumn['kind'];

export interface Layout {
  delimiter: DelimiterName;
  mark: DecimalMark;
  markStated: boolean;
  kinds: CellKind[];
  /** The cells of the sample's lines that fit, and the index of the first such line. */
  rows: string[][];
  firstRow: number;
  /** How many lines at the top are settings, however much they look like rows. */
  settingsLines: number;
}

interface SplitLine {
  index: number;
  cells: string[];
  kinds: CellKind[];
}

export function cellKind(cell: string, mark: DecimalMark): CellKind {
  if (cell === '') return 'blank';
  if (readNumber(cell, mark) !== undefined) return 'number';
  if (readClock(cell) !== undefined) return 'clock';
  return dateReader()(cell) === undefined ? 'text' : 'date';
}

/** A column with this share of numbers is numeric, and its other cells are faults. */
const NUMERIC_SHARE = 0.5;

function columnKind(kinds: CellKind[]): CellKind {
  const filled = kinds.filter((kind) => kind !== 'blank');
  if (filled.length === 0) return 'blank';
  const numbers = filled.filter((kind) => kind === 'number').length;
  return numbers >= NUMERIC_SHARE * filled.length ? 'number' : (mostCommon(filled) ?? 'text');
}

/**
 * Settings such as `Samples,10,10` may be as wide as the table. They start with a word, and end at
 * a header below which no row does.
 */
function countSettingsLines(split: SplitLine[], numeric: SplitLine[]): number {
  const first = numeric.findIndex(({ kinds }) => kinds[0] !== 'text');
  if (first < 1 || numeric.slice(first).some(({ kinds }) => kinds[0] === 'text')) return 0;
  const [after, before] = [numeric[first - 1].index, numeric[first].index];
  return split.some(({ index }) => index > after && index < before) ? after + 1 : 0;
}

function tryLayout(
  lines: string[],
  delimiter: DelimiterName,
  mark: DecimalMark,
  markStated: boolean,
): Layout | null {
  const split = lines.flatMap((line, index): SplitLine[] => {
    if (isComment(line)) return [];
    const cells = ungrouped(splitCells(line, DELIMITERS[delimiter]), mark, markStated);
    return [{ index, cells, kinds: cells.map((cell) => cellKind(cell, mark)) }];
  });
  const withNumbers = split.filter(({ kinds, cells }) => {
    // Dashes are a missing value, but a line of them alone is a rule.
    if (cells.every((cell) => /^-*$/.test(cell))) return false;
    const numbers = kinds.filter((kind) => kind === 'number').length;
    const words = kinds.filter((kind) => kind === 'text').length;
    // Prose holds numbers too, among many more words.
    return numbers > 0 && (delimiter !== 'space' || words <= numbers);
  });
  const settingsLines = countSettingsLines(split, withNumbers);
  const numeric = withNumbers.filter(({ index }) => index >= settingsLines);
  // A preamble may be longer than the table, so the later lines have the greater say.
  const later = numeric.slice(Math.floor(numeric.length / 2)).reverse();
  const width = mostCommon(
    [...later.slice(1), ...later.slice(0, 1)].map(({ cells }) => cells.length),
  );
  if (!width) return null;
  const alike = later.filter(({ cells }) => cells.length === width);
  const kinds = Array.from({ length: width }, (_, i) =>
    columnKind(alike.map((row) => row.kinds[i])),
  );
  if (!kinds.includes('number')) return null;

  const fitting = numeric.filter(
    (row) =>
      row.cells.length === width &&
      kinds.every(
        (kind, i) => ['text', 'blank', row.kinds[i]].includes(kind) || row.kinds[i] === 'blank',
      ),
  );
  if (fitting.length === 0) return null;
  const rows = fitting.map(({ cells }) => cells);
  return { delimiter, mark, markStated, kinds, rows, firstRow: fitting[0].index, settingsLines };
}

/** The digits that a layout explains. A wrong delimiter leaves numbers stuck inside text cells. */
function merit({ kinds, rows }: Layout): number {
  const digits = (cell: string): number => cell.replace(/\D/g, '').length;
  return sum(
    rows.map((cells) => sum(cells.map((cell, i) => (kinds[i] === 'text' ? 0 : digits(cell))))),
  );
}

/** Every layout that explains the sample equally well, the likeliest first. */
export function findLayouts(lines: string[], options: TextOptions): Layout[] {
  const all = Object.keys(DELIMITERS) as DelimiterName[];
  // Delimiters that no line has all give the same single column, so one of them will do.
  const absent = all.filter(
    (name) =>
      name !== 'comma' &&
      name !== 'space' &&
      !lines.some((line) => line.includes(DELIMITERS[name])),
  );
  const names = all.filter((name) => !absent.includes(name, 1));
  const marks: DecimalMark[] = options.decimal
    ? [options.decimal === 'comma' ? ',' : '.']
    : lines.some((line) => /,\d/.test(line))
      ? ['.', ',']
      : ['.'];
  const layouts = marks.flatMap((mark) =>
    (options.delimiter ? [options.delimiter] : names).flatMap((delimiter) => {
      // Where the comma is both, only quotes can tell a decimal from a delimiter.
      const clash =
        delimiter === 'comma' && mark === ',' && !lines.some((line) => line.includes('"'));
      const layout = clash ? null : tryLayout(lines, delimiter, mark, Boolean(options.decimal));
      return layout ? [{ layout, merit: merit(layout) }] : [];
    }),
  );
  const best = maxBy(layouts, (candidate) => candidate.merit)?.merit;
  return layouts.filter((candidate) => candidate.merit === best).map(({ layout }) => layout);
}
