import type { Source } from '#shared/data/table/raw-table';
import { TableBuilder } from '#shared/data/table/table-builder';
import { checkSize } from '#shared/data/table/limits';
import type { NumberColumn } from './number-columns';

/** A longer array is an image, a scan or a spectrum, not a few channels. */
const LONGEST_ARRAY = 32;

/** Calls `take` with each number within a message, and its path such as `pose.position.x` or `gyro[0]`. */
export function forEachNumber(
  value: unknown,
  take: (path: string, value: number) => void,
  path = '',
): void {
  if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean') {
    take(path, Number(value));
  } else if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const items = value as unknown[];
    if (items.length <= LONGEST_ARRAY)
      items.forEach((item, i) => forEachNumber(item, take, `${path}[${i}]`));
  } else if (typeof value === 'object' && value !== null) {
    for (const [key, part] of Object.entries(value))
      forEachNumber(part, take, path ? `${path}.${key}` : key);
  }
}

/** The columns of messages whose fields are met as they come. */
export class FieldColumns {
  private readonly builder = new TableBuilder();
  private readonly places = new Map<string, number>();
  private readonly row: number[] = [];

  get rows(): number {
    return this.builder.rows;
  }

  set(header: string, value: number): void {
    if (!this.places.has(header)) {
      checkSize(this.rows, this.places.size + 1);
      this.places.set(header, this.places.size);
    }
    this.row[this.places.get(header) ?? 0] = value;
  }

  endRow(): void {
    this.builder.row(this.row, NaN, 0);
    this.row.fill(NaN);
  }

  columns(): NumberColumn[] {
    const columns = [...this.places.keys()].map((header) => ({ header, kind: 'number' as const }));
    const { values } = this.builder.table({ columns } as Source, { count: 0, examples: [] });
    return columns.map((column, i) => ({ ...column, values: values[i] }));
  }
}
