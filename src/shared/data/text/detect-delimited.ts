import { AXES } from '#shared/base/units/quantities';
import { warning, type Problem } from '#shared/base/problems/problem';
import { parseUnit } from '#shared/base/units/units';
import { quantityOfName } from '../meaning/column-header';
import type { RawColumn } from '../table/raw-table';
import { DelimitedFormat } from './delimited-format';
import { findHeader, statedRate, unitCellAfter, type Header } from './delimited-header';
import { findLayouts, type Layout } from './delimited-layout';
import type { KnownTable, RecogniseTable } from './known-table';
import type { Detection, TextOptions } from './line-format';
import { DELIMITERS, splitCells } from './split-cells';
import { findSteadyCell, type SteadyCell } from './steady-cells';

export interface TableDetection extends Detection {
  headed: boolean;
  /** Its header stands just above the rows, and holds no values. */
  firm: boolean;
  spaced: boolean;
  /** No value is stuck within a cell of text. */
  whole: boolean;
  /** The cells of the sample's rows. */
  rows: string[][];
  cellsOf(line: string): string[];
}

/** "Acceleration in g's", above columns that are named for their axes alone. */
const STATED_UNIT = /^(\p{L}[\p{L} ]*) in (\S+)\s*$/u;
/** An integer with this many digits may not fit a double. */
const WIDE_INTEGER = /^\d{16,30}$/;

export function detectDelimited(
  lines: string[],
  options: TextOptions,
  live: boolean,
  recognise: RecogniseTable,
): TableDetection | null {
  const found = (given: TextOptions): { layout: Layout; header: Header | null }[] =>
    findLayouts(lines, given).map((layout) => ({
      layout,
      header: findHeader(lines, layout, live),
    }));
  const candidates = found(options);
  if (candidates.length === 0) return null;
  // Spaces may find numbers within a table's text cells. Its header shows that tabs are meant.
  const spaced = !options.delimiter && candidates[0].layout.delimiter === 'space';
  const [tabbed] = spaced ? found({ ...options, delimiter: 'tab' }) : [];
  if (tabbed?.header && tabbed.layout.kinds.length > 2) candidates.unshift(tabbed);

  // `20,66` is two numbers or one. A header tells, and so does `20,05`: no integer is written so.
  const single = candidates.find(({ layout }) => layout.mark === ',' && layout.kinds.length === 1);
  const ambiguous = single && candidates[0].layout.kinds.length === 2 && !candidates[0].header;
  const decimal = single?.layout.rows.some(([cell]) => /^-0,|,0\d/.test(cell));
  const { layout, header } =
    ambiguous && (decimal || (single.header && !live)) ? single : candidates[0];

  const known = layout.kinds[0] === 'number' ? recognise(header?.names ?? []) : null;
  const columns = describeColumns(layout, header, known);
  const [, what = '', stated = ''] =
    lines
      .slice(0, layout.firstRow)
      .map((line) => STATED_UNIT.exec(line))
      .findLast(Boolean) ?? [];
  const unit = parseUnit(stated.replace(/'s$/, ''), quantityOfName(what));
  if (unit && columns.every((column) => /^[xyz]$/i.test(column.header)))
    for (const column of columns) column.header += ` (${unit.symbol})`;
  const whole = columns.every(({ kind }, i) => kind !== 'text' || !holdsValues(layout, i));
  const steady = header ? openSteadyCells(layout, columns) : [];
  const problems = doubtsAbout(layout, columns, options);
  if (ambiguous && layout !== single.layout && !live) {
    problems.push(
      warning(
        'decimalMark',
        `Lines such as "${single.layout.rows[0][0]}" were read as two whole numbers. The comma may be a decimal mark.`,
        [{ set: 'decimal', value: 'comma' }],
      ),
    );
  }
  const description = [
    columns.length === 1 ? 'one column' : `${layout.delimiter}-separated`,
    ...(layout.mark === ',' ? ['decimal commas'] : []),
    header ? 'with a header' : 'no header',
  ].join(', ');
  const statedRateHz = statedRate(lines.slice(0, layout.firstRow));
  const source = { description, columns, statedRateHz, problems };
  const headerLines = [...lines.slice(0, layout.settingsLines), ...(header?.lines ?? [])];
  return {
    format: new DelimitedFormat(source, layout, headerLines, known, steady),
    lines: layout.rows.length,
    headed: header !== null,
    firm:
      header !== null &&
      header.lines.includes(lines[layout.firstRow - 1]) &&
      !/[:=]\s*-?\d|\d\.\d/.test(header.lines[0]),
    spaced: layout.delimiter === 'space',
    whole,
    rows: layout.rows,
    cellsOf: (line) => splitCells(line, DELIMITERS[layout.delimiter]),
  };
}

/** Digits that are glued to a word and take few values, as in `pose3`, are part of a name. */
function holdsValues({ rows }: Layout, column: number): boolean {
  const cells = rows.map((row) => row[column] ?? '').filter((cell) => /\d/.test(cell));
  const loose = cells.filter((cell) => /(?<![\p{L}\d_^])\d/u.test(cell));
  return loose.length > rows.length / 2 || new Set(cells).size > Math.max(8, rows.length / 8);
}

/** A cell's first number stays in its column. Any others go after the last, so that no position changes. */
function openSteadyCells({ rows, mark }: Layout, columns: RawColumn[]): (SteadyCell | null)[] {
  return [...columns].map((column, i) => {
    const cells = rows.map((row) => row[i] ?? '');
    const steady = column.kind === 'text' ? findSteadyCell(cells, mark) : null;
    if (!steady) return null;
    const { count, unit } = steady;
    const [, name, stated = unit ? ` (${unit})` : ''] =
      /^(.*?)(\s*[([].*)?$/s.exec(column.header) ?? [];
    const [first, ...rest] = Array.from({ length: count }, (_, k): RawColumn => {
      const part = count === 1 ? '' : ` ${count === 3 ? AXES[k] : k + 1}`;
      return { header: name + part + stated, kind: 'number' };
    });
    Object.assign(column, first);
    columns.push(...rest);
    return steady;
  });
}

function describeColumns(
  layout: Layout,
  header: Header | null,
  known: KnownTable | null,
): RawColumn[] {
  const names = known?.headers ?? header?.names ?? [];
  const columns = Array.from({ length: Math.max(layout.kinds.length, names.length) }, (_, i) => {
    const unit = unitCellAfter(layout, i);
    const cells = layout.rows.map((row) => row[i] ?? '');
    const column: RawColumn = {
      header: `${names[i] ?? ''}${unit ? ` (${unit})` : ''}`.trim(),
      kind: layout.kinds[i] ?? 'blank',
    };
    if (cells.every((cell) => WIDE_INTEGER.test(cell))) column.origin = cells[0];
    if (column.header === known?.status?.header) column.kind = 'status';
    return column;
  });
  // A delimiter at the end of each line is not a column.
  const last = columns[columns.length - 1];
  return last.kind === 'blank' && last.header === '' && header ? columns.slice(0, -1) : columns;
}

function doubtsAbout(
  { rows, mark, delimiter }: Layout,
  columns: RawColumn[],
  options: TextOptions,
): Problem[] {
  return columns.flatMap(({ kind, header }, i) => {
    const cells = rows.map((row) => row[i] ?? '');
    const name = header ? `"${header}"` : String(i + 1);
    const numberLike = cells.filter((cell) => /^\W{0,2}\d/.test(cell));
    if (kind === 'text' && numberLike.length > cells.length / 2) {
      const grouped = /^-?\d+[.,]\d{3}$/.test(numberLike[0]);
      const mend = grouped ? ' It may have a thousands separator.' : '';
      return [
        warning(
          'columnLeftOut',
          `Column ${name} was left out: "${numberLike[0]}" is not a plain number.${mend}`,
          grouped ? [{ set: 'decimal', choices: ['point', 'comma'] }] : [],
        ),
      ];
    }
    const marked = cells.filter((cell) => cell.includes(','));
    const grouped =
      marked.length > 0 &&
      marked.every((cell) => /^-?[1-9]\d{0,2},\d{3}$/.test(cell)) &&
      (delimiter === 'comma' || cells.some((cell) => /^-?\d{3}$/.test(cell)));
    return kind === 'number' && mark === ',' && grouped && !options.decimal
      ? [
          warning(
            'decimalMark',
            `In column ${name}, the comma in "${marked[0]}" was read as a decimal mark. It may separate thousands.`,
            [{ set: 'decimal', value: 'point' }],
          ),
        ]
      : [];
  });
}
