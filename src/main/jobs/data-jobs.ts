import type { Progress } from '#shared/api/bridge';
import { fredCsv } from '#shared/fred/fred-csv';
import { datasetCsv } from '#shared/table/csv';
import type { Dataset } from '#shared/table/dataset';
import { blockExtremes, type BlockExtremes } from '#shared/table/envelope';
import type { ReadSettings } from '#shared/table/settings';
import { summarise, type Summary } from '#shared/table/summary';
import { writeWhole } from '../files/write-whole';
import { loadData, type DataRequest } from './load-data';

export type Report = (progress: Progress) => void;

/** Reports one step of a job, which takes the share of it from `from` to `to`. */
export function step(report: Report, label: string, from = 0, to = 1): (done: number) => void {
  return (done) => report({ label, done: from + done * (to - from) });
}

export async function info(data: DataRequest, report: Report): Promise<Summary> {
  return summarise((await loadData(data, step(report, 'Reading'))).dataset);
}

export interface Browsable {
  dataset: Dataset;
  blocks: BlockExtremes[];
  summary: Summary;
  settings: ReadSettings;
}

/** The samples themselves, made ready for zooming. */
export async function browse(data: DataRequest, report: Report): Promise<Browsable> {
  const { dataset, settings } = await loadData(data, step(report, 'Reading'));
  const blocks = dataset.channels.map(({ values }) => blockExtremes(values));
  return { dataset, blocks, summary: summarise(dataset), settings };
}

export async function convert(
  { data, out, si, fred }: { data: DataRequest; out: string; si: boolean; fred?: boolean },
  report: Report,
): Promise<Summary> {
  const { dataset, manifest } = await loadData(data, step(report, 'Reading', 0, 0.2));
  const { timeColumn, columnNames, timeline } = dataset;
  const stamped =
    timeColumn && columnNames[timeColumn.column] === 'created_at' && timeColumn.unit === 'ms';
  const startMs = stamped
    ? timeColumn.values[0] - 1000 * (timeline?.timeS[0] ?? 0)
    : Date.parse(manifest?.createdAt ?? new Date().toISOString());
  writeWhole(
    out,
    fred ? fredCsv(dataset, startMs) : datasetCsv(dataset, si, step(report, 'Writing', 0.2, 1)),
  );
  return summarise(dataset);
}
