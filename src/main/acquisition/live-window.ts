import { TableBuilder } from '#shared/data/table/table-builder';

const KEPT_ROWS = 8192;

/** The newest rows of a stream, in a fixed amount of memory, and a count of the gaps that were seen in them. */
export class LiveWindow extends TableBuilder {
  private totalRows = 0;
  private oldGaps = 0;
  /** Counted from the first row of the stream. */
  private gapRows: number[] = [];

  constructor() {
    super(KEPT_ROWS);
  }

  get gaps(): number {
    return this.oldGaps + this.gapRows.length;
  }

  override restart(): void {
    super.restart();
    [this.totalRows, this.oldGaps, this.gapRows] = [0, 0, []];
  }

  override row(values: readonly number[], arrivalS: number, damagedBefore: number): void {
    super.row(values, arrivalS, damagedBefore);
    this.totalRows++;
  }

  /** `breaks` are the rows of the window, as it is now, that follow a gap. */
  noteGaps(breaks: readonly number[]): void {
    const firstRow = this.totalRows - this.rows;
    this.oldGaps += this.gapRows.filter((row) => row <= firstRow).length;
    this.gapRows = breaks.map((row) => firstRow + row);
  }
}
