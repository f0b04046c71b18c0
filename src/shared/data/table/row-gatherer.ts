/** Gathers lines or frames that each hold some of the columns into rows. */

type Emit = (values: readonly number[]) => void;

/** One kind of line or frame. */
export interface RowPart {
  columns: readonly number[];
  /** Its place in the cycle, if it comes once in each. */
  order?: number;
}

/** A part whose stamps are this many times further apart than another's is the slower. */
const SLOWER = 1.2;
const SMOOTHING = 0.25;

/** A row fills until a column comes again or the cycle starts anew. A slower part goes to the row nearest its stamp. */
export class RowGatherer {
  private readonly values: number[] = [];
  private readonly filled = new Set<number>();
  private readonly paces = new Map<RowPart, { stamp: number; step: number }>();
  private order = -1;
  private timedBySlow = false;
  private stampIsRead = false;

  /** `columns` may grow. The stamps of all parts go to `stampColumn`. */
  constructor(
    private readonly columns: readonly unknown[],
    private readonly stampColumn = -1,
  ) {}

  add(part: RowPart, written: readonly number[], stamp: number, emit: Emit): void {
    const { values, filled, stampColumn } = this;
    const { columns, order } = part;
    while (values.length < this.columns.length) values.push(NaN);
    if (columns.some((column) => filled.has(column)) || (order ?? Infinity) <= this.order)
      this.flush(emit);
    if (!Number.isNaN(stamp)) this.stampRow(part, stamp, emit);
    columns.forEach((column, i) => {
      values[column] = written[i];
      filled.add(column);
    });
    this.order = order ?? this.order;
    const others = values.length - Number(stampColumn >= 0 && !filled.has(stampColumn));
    if (filled.size === others && (this.stampIsRead || stampColumn < 0)) this.flush(emit);
  }

  flush(emit: Emit): void {
    if (this.filled.size > 0) emit(this.values);
    this.filled.clear();
    this.values.fill(NaN);
    [this.order, this.stampIsRead] = [-1, false];
  }

  /** A row's time is that of its fastest part. */
  private stampRow(part: RowPart, stamp: number, emit: Emit): void {
    const pace = this.paces.get(part) ?? { stamp, step: Infinity };
    const step = stamp - pace.stamp;
    if (step > 0)
      pace.step = pace.step < Infinity ? pace.step + SMOOTHING * (step - pace.step) : step;
    this.paces.set(part, Object.assign(pace, { stamp }));
    let shortest = Infinity;
    for (const each of this.paces.values()) shortest = Math.min(shortest, each.step);
    const slow = pace.step > SLOWER * shortest;
    const reach = slow || this.timedBySlow ? shortest / 2 : shortest;
    if (Math.abs(stamp - this.values[this.stampColumn]) > reach) this.flush(emit);
    if (this.stampIsRead && (slow || !this.timedBySlow)) return;
    [this.values[this.stampColumn], this.timedBySlow, this.stampIsRead] = [stamp, slow, true];
  }
}
