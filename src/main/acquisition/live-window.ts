import type { RecorderStatus } from '#shared/api/results';
import { countClipped } from '#shared/checks/levels';
import { toDataset } from '#shared/table/dataset';
import { envelope } from '#shared/table/envelope';
import type { Rejected, Source } from '#shared/table/raw-table';
import type { ReadSettings } from '#shared/table/settings';
import { summarise, type Summary } from '#shared/table/summary';
import { TableBuilder } from '#shared/table/table-builder';

const KEPT_ROWS = 8192;
const SHOWN_S = 20;
const BUCKETS = 500;

/** The newest rows of a stream, in a fixed amount of memory, and its health. */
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

  /** The newest rows as they were written, before any calibration. */
  newest(count: number, source: Source, rejected: Rejected, settings: ReadSettings): Summary {
    const dataset = toDataset(this.table(source, rejected), { ...settings, corrections: [] });
    const rows = Math.min(count, dataset.rows);
    const channels = dataset.channels.map((channel) => ({
      ...channel,
      values: channel.values.subarray(-rows),
    }));
    return summarise({ ...dataset, rows, channels, timeline: null });
  }

  look(source: Source, rejected: Rejected, settings: ReadSettings): RecorderStatus['recent'] {
    const dataset = toDataset(this.table(source, rejected), settings);
    const firstRow = this.totalRows - this.rows;
    this.oldGaps += this.gapRows.filter((row) => row <= firstRow).length;
    this.gapRows = dataset.timeline?.breaks.map((row) => firstRow + row) ?? [];

    const newestS = dataset.timeline?.timeS.at(-1);
    const shown = envelope(
      dataset,
      newestS === undefined ? {} : { fromS: newestS - SHOWN_S },
      BUCKETS,
    );
    return {
      summary: summarise(dataset),
      envelope: { ...shown, x: shown.x.map((x) => x - (newestS ?? 0)) },
      clipped: dataset.channels
        .filter(({ values }) => countClipped(values) > 0)
        .map(({ name }) => name),
    };
  }
}
