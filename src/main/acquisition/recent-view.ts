/** What is shown of a recording's newest rows. */
import { countClipped } from '#shared/analysis/checks/levels';
import type { RecorderStatus } from '#shared/api/results';
import type { Dataset } from '#shared/data/dataset/dataset';
import { envelope } from '#shared/data/dataset/envelope';
import { summarise, type Summary } from '#shared/data/summary/summary';
import type { ReadSettings } from '#shared/data/meaning/settings';
import { toDataset } from '#shared/data/reading/to-dataset';
import type { RawTable } from '#shared/data/table/raw-table';
import { rowAt } from '#shared/data/time/timeline';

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
