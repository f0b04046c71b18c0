/** What is shown of a recording's newest rows. */
import type { RecorderStatus } from '#shared/api/results';
import { countClipped } from '#shared/checks/levels';
import { toDataset, type Dataset } from '#shared/table/dataset';
import { envelope } from '#shared/table/envelope';
import type { RawTable } from '#shared/table/raw-table';
import type { ReadSettings } from '#shared/table/settings';
import { summarise, type Summary } from '#shared/table/summary';
import { rowAt } from '#shared/time/timeline';

const SHOWN_S = 20;
const BUCKETS = 500;

/** Its times count from the newest row. */
export function recentView(dataset: Dataset): RecorderStatus['recent'] {
  const newestS = dataset.timeline?.timeS.at(-1);
  const shown = envelope(dataset, { fromS: (newestS ?? -Infinity) - SHOWN_S }, BUCKETS);
  const back = (time: number): number => time - (newestS ?? 0);
  const markers = dataset.markers.map((marker) => ({ ...marker, timeS: back(marker.timeS) }));
  return {
    summary: { ...summarise(dataset), markers },
    envelope: { ...shown, x: shown.x.map(back) },
    clipped: dataset.channels
      .filter(({ values, derived }) => !derived && countClipped(values) > 0)
      .map(({ name }) => name),
  };
}

/** The figures of the rows that arrived from a time on, before any calibration. Null if none did. */
export function summariseSince(
  table: RawTable,
  settings: ReadSettings,
  fromS: number,
): Summary | null {
  const start = table.arrivalS ? rowAt(table.arrivalS, fromS) : table.rows;
  if (start === table.rows) return null;
  const dataset = toDataset(table, { ...settings, corrections: [] });
  const channels = dataset.channels.map((channel) => ({
    ...channel,
    values: channel.values.subarray(start),
  }));
  return summarise({ ...dataset, rows: table.rows - start, channels, timeline: null });
}
