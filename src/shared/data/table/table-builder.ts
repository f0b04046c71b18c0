import { checkSize, mostRows } from './limits';
import type { RawTable, Rejected, RowSink, Source } from './raw-table';

const FIRST_CAPACITY = 1024;

/** Collects rows into columns. With `keepRows` it holds only about that many of the newest. */
export class TableBuilder implements RowSink {
  rows = 0;
  private capacity = FIRST_CAPACITY;
  private columns: Float64Array[] = [];
  private arrivalS: Float64Array | null = null;
  private damage: RawTable['damage'] = [];

  constructor(private readonly keepRows = Infinity) {}

  restart(): void {
    this.rows = 0;
    this.columns = [];
    this.arrivalS = null;
    this.damage = [];
  }

  row(values: readonly number[], arrivalS: number, damagedBefore: number): void {
    if (this.rows === this.capacity) this.makeRoom();
    const { columns, rows } = this;
    while (columns.length < values.length) columns.push(this.emptyColumn());
    for (let i = 0; i < values.length; i++) columns[i][rows] = values[i];
    if (arrivalS === arrivalS) this.arrivalS ??= this.emptyColumn();
    if (this.arrivalS) this.arrivalS[rows] = arrivalS;
    if (damagedBefore > 0) this.damage.push([rows, damagedBefore]);
    this.rows++;
  }

  block(values: Float64Array, rows: number, width: number): void {
    checkSize(this.rows + rows, width);
    if (this.rows + rows > this.capacity) this.reserve(2 * (this.rows + rows));
    const start = this.rows;
    this.columns.forEach((column, i) => {
      for (let row = 0; row < rows; row++) column[start + row] = values[row * width + i];
    });
    this.arrivalS?.fill(NaN, start, start + rows);
    this.rows += rows;
  }

  /** The rows so far. The columns are views, which later rows may overwrite. */
  table(source: Source, rejected: Rejected): RawTable {
    const { rows } = this;
    return {
      source,
      rows,
      values: source.columns.map((_, i) =>
        (this.columns[i] ?? this.emptyColumn()).subarray(0, rows),
      ),
      arrivalS: this.arrivalS?.subarray(0, rows) ?? null,
      damage: this.damage,
      rejected,
    };
  }

  private emptyColumn(): Float64Array {
    return new Float64Array(this.capacity).fill(NaN, 0, this.rows);
  }

  private makeRoom(): void {
    if (this.rows >= 2 * this.keepRows) return this.dropOldest(this.rows - this.keepRows);
    checkSize(this.rows + 1, this.columns.length);
    this.reserve(2 * this.capacity);
  }

  /** Makes room for this many rows in all. */
  reserve(rows: number): void {
    const capacity = Math.min(rows, mostRows(this.columns.length));
    if (capacity <= this.capacity) return;
    this.capacity = capacity;
    const grow = (column: Float64Array): Float64Array => {
      const larger = new Float64Array(this.capacity);
      larger.set(column.subarray(0, this.rows));
      return larger;
    };
    this.columns.forEach((column, i) => (this.columns[i] = grow(column)));
    this.arrivalS &&= grow(this.arrivalS);
  }

  private dropOldest(count: number): void {
    for (const column of [...this.columns, this.arrivalS]) column?.copyWithin(0, count, this.rows);
    this.damage = this.damage.flatMap(([row, lines]) =>
      row > count ? [[row - count, lines]] : [],
    );
    this.rows -= count;
  }
}
