export interface Update {
  /** Since 1970. */
  second: number;
  /** NaN where a channel has no sample in that second. */
  values: number[];
}

/** The service keeps one update for each whole second, so each is the mean of its samples. */
export class SecondMeans {
  private readonly whole: Update[] = [];
  private open: { second: number; totals: number[]; counts: number[] } | null = null;

  constructor(private readonly startS: number) {}

  /** The rows may come in pieces. */
  add(timeS: Float64Array, columns: Float64Array[]): void {
    timeS.forEach((time, row) => {
      const second = Math.floor(this.startS + time + 1e-6);
      if (second !== this.open?.second) this.close();
      const { totals, counts } = (this.open ??= {
        second,
        totals: columns.map(() => 0),
        counts: columns.map(() => 0),
      });
      columns.forEach((column, i) => {
        if (Number.isNaN(column[row])) return;
        totals[i] += column[row];
        counts[i]++;
      });
    });
  }

  /** Those not taken yet. Until the end the newest waits, since a stored second cannot be corrected. */
  take(ended: boolean): Update[] {
    if (ended) this.close();
    return this.whole.splice(0);
  }

  private close(): void {
    const { open } = this;
    const values = open?.totals.map((total, i) => total / open.counts[i]) ?? [];
    if (open && values.some(Number.isFinite)) this.whole.push({ second: open.second, values });
    this.open = null;
  }
}
