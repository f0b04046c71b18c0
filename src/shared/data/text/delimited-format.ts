import { headersOf, type RawColumn, type Source } from '../table/raw-table';
import { dateReader, readClock } from './date-time';
import type { Layout } from './delimited-layout';
import { ungrouped } from './digit-groups';
import type { KnownTable } from './known-table';
import type { Emit, LineFormat, Verdict } from './line-format';
import { readNumber, scanNumber, type DecimalMark } from './scan-number';
import type { PlainRows } from './scan-rows';
import { DELIMITERS, splitCells } from './split-cells';
import type { SteadyCell } from './steady-cells';

type CellReader = (cell: string) => number | undefined;

/** More dashes are a rule, not a missing value. */
const LONGEST_MISSING = 3;
/** Fewer words between delimiters may be a message, not a header. */
const LEAST_NEW_NAMES = 3;

function cellReader(
  { kind, origin }: RawColumn,
  mark: DecimalMark,
  known: KnownTable | null,
): CellReader {
  if (kind === 'status') return (cell) => readNumber(cell, mark) ?? known?.status?.numberOf(cell);
  if (kind === 'text') return () => NaN;
  if (kind === 'blank') return (cell) => readNumber(cell, mark) ?? NaN;
  if (kind === 'number' && origin === undefined) return (cell) => readNumber(cell, mark);
  const afterOrigin: CellReader = (cell) =>
    /^\d{1,30}$/.test(cell) ? Number(BigInt(cell) - BigInt(origin ?? 0)) : undefined;
  const read = { number: afterOrigin, clock: readClock, date: dateReader() }[kind];
  return (cell) => (cell === '' ? NaN : read(cell));
}

/** Rows of cells with one delimiter between them. */
export class DelimitedFormat implements LineFormat {
  private readonly delimiter: string;
  private readonly mark: DecimalMark;
  private readonly readers: CellReader[];
  private readonly values: number[];
  private readonly onlyNumbers: boolean;
  /** Cells that a row must have. Those after it may be left off, as a last comment often is. */
  private readonly needed: number;
  /** Dashes above the first row are a rule or "no unit"; below it, missing values. */
  private started = false;
  /** Where each column's cell is, once a later header has put them in another order. */
  private order: number[] | null = null;

  constructor(
    readonly source: Source,
    private readonly layout: Layout,
    private readonly headerLines: string[],
    known: KnownTable | null,
    /** For each cell whose numbers stand within text. */
    private readonly steady: readonly (SteadyCell | null)[],
  ) {
    const { columns } = source;
    const cells = columns.slice(0, steady.length || undefined);
    this.delimiter = DELIMITERS[layout.delimiter];
    this.mark = layout.mark;
    this.readers = cells.map((column) => cellReader(column, layout.mark, known));
    this.values = columns.map(() => NaN);
    this.onlyNumbers =
      !steady.some(Boolean) && columns.every(({ kind, origin }) => kind === 'number' && !origin);
    this.needed = layout.kinds.findLastIndex((kind) => kind !== 'blank') + 1;
  }

  get plain(): PlainRows | null {
    const { delimiter, mark, source, started, order } = this;
    const numbers = source.columns.every(
      ({ kind, origin }) => (kind === 'number' || kind === 'blank') && !origin,
    );
    if (!numbers || this.steady.some(Boolean) || !started || order || delimiter === mark)
      return null;
    return {
      width: source.columns.length,
      delimiter: delimiter.charCodeAt(0),
      mark: mark.charCodeAt(0),
    };
  }

  read(line: string, emit: Emit): Verdict {
    if (this.onlyNumbers && !this.order && this.scanPlainRow(line)) {
      this.started = true;
      emit(this.values);
      return 'read';
    }
    const written = ungrouped(splitCells(line, this.delimiter), this.mark, this.layout.markStated);
    const cells = this.order?.map((i) => written[i] ?? '') ?? written;
    if (this.headerLines.includes(line)) {
      this.order = null;
      return 'skipped';
    }
    if (this.order && written.length > cells.length && written.at(-1) !== '') return 'damaged';
    const dashes = cells.every((cell) => /^-*$/.test(cell));
    if (dashes && (!this.started || cells.some((cell) => cell.length > LONGEST_MISSING)))
      return 'skipped';
    if (this.readCells(cells)) {
      this.started = true;
      emit(this.values);
      return 'read';
    }
    const asHeader = this.started && this.followHeader(written);
    if (asHeader) return asHeader;
    const withDigits = cells.filter(
      (cell) => /^[+-]?[.,]?\d/.test(cell) && !/\p{L}{3}/u.test(cell),
    );
    return withDigits.length >= cells.length / 3 ? 'damaged' : 'foreign';
  }

  flush(): void {}

  /** A board that was flashed again, or two logs run together, may change the header. */
  private followHeader(cells: string[]): 'skipped' | 'changed' | null {
    const headers = headersOf(this.source);
    if (cells.length < headers.length || cells.some((cell) => /^[+-]?[\d.]+$/.test(cell)))
      return null;
    const order = headers.map((header) => cells.indexOf(header));
    if (!order.includes(-1) && new Set(order).size === cells.length) {
      this.order = order;
      return 'skipped';
    }
    const nameOf = (header: string): string => header.replace(/\s*[([].*/, '').toLowerCase();
    if (cells.every((cell, i) => nameOf(headers[i] ?? '') === cell.toLowerCase())) return null;
    const known = cells.filter((cell) => cell && headers.map(nameOf).includes(nameOf(cell)));
    const allNames =
      this.delimiter !== ' ' &&
      cells.length >= LEAST_NEW_NAMES &&
      headers.every(Boolean) &&
      cells.every((cell) => /^\p{L}[\p{L}\d_]*(?: \p{L})?$/u.test(nameOf(cell))) &&
      new Set(cells).size === cells.length;
    return allNames || known.length >= headers.length / 2 ? 'changed' : null;
  }

  /** The common case without allocation: numbers, each pair parted by exactly one delimiter. */
  private scanPlainRow(line: string): boolean {
    const { values, delimiter, mark } = this;
    const last = values.length - 1;
    let start = 0;
    for (let i = 0; i <= last; i++) {
      const end = i < last ? line.indexOf(delimiter, start) : line.length;
      if (end <= start) return false;
      const value = scanNumber(line, start, end, mark);
      if (value === undefined || value !== value) return false;
      values[i] = value;
      start = end + 1;
    }
    return delimiter !== mark;
  }

  private readCells(cells: string[]): boolean {
    const { values, readers } = this;
    if (cells.length < this.needed) return false;
    if (cells.slice(readers.length).some((cell) => cell !== '')) return false;
    let spare = readers.length;
    for (let i = 0; i < readers.length; i++) {
      const cell = cells[i] ?? '';
      const numbers = this.steady[i]?.read(cell);
      const value = numbers ? numbers[0] : this.steady[i] ? undefined : readers[i](cell);
      if (value === undefined) return false;
      values[i] = value;
      for (let k = 1; numbers && k < numbers.length; k++) values[spare++] = numbers[k];
    }
    // A title padded with delimiters has text where a label may stand, and nothing else.
    return this.source.columns.some(({ kind }, i) =>
      kind === 'blank' ? !Number.isNaN(values[i]) : kind !== 'text' && Boolean(cells[i]),
    );
  }
}
