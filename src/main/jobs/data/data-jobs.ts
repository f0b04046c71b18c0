import { converted, toSi, toStated } from '#shared/data/dataset/channel';
import { datasetCsv } from '#shared/data/dataset/csv';
import { firstStampS, type Dataset } from '#shared/data/dataset/dataset';
import { blockExtremes, type BlockExtremes } from '#shared/data/dataset/envelope';
import type { SaveFormat } from '#shared/data/dataset/save-formats';
import { summarise, type Summary } from '#shared/data/summary/summary';
import { fredCsv } from '#shared/data/devices/fred/fred-csv';
import type { ReadSettings } from '#shared/data/meaning/settings';
import { wasCapturedLive } from '#shared/data/recording-manifest';
import { CONVERTERS } from '../../converters/converters';
import { writeWhole } from '../../files/write-whole';
import { step, type Report } from '../progress';
import { loadData, type DataRequest, type LoadedData } from './load-data';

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

/** A first stamp after 1980 is taken to be a date. */
const LEAST_EPOCH_S = 3e8;

/** When the data's time zero was, in seconds since 1970; null if nothing tells. */
function startS({ dataset, manifest }: LoadedData): number | null {
  const stampS = firstStampS(dataset) ?? 0;
  if (stampS > LEAST_EPOCH_S) return stampS - (dataset.timeline?.timeS[0] ?? 0);
  return manifest && wasCapturedLive(manifest.capture)
    ? Date.parse(manifest.createdAt) / 1000 + dataset.firstArrivalS
    : null;
}

export async function convert(
  { data, out, si, format }: { data: DataRequest; out: string; si: boolean; format: SaveFormat },
  report: Report,
): Promise<Summary> {
  const loaded = await loadData(data, step(report, 'Reading', 0, 0.2));
  const { dataset } = loaded;
  const onProgress = step(report, 'Writing', 0.2, 1);
  if (format === 'csv') writeWhole(out, datasetCsv(dataset, si, onProgress));
  else if (format === 'fred')
    writeWhole(out, fredCsv(dataset, Math.round(1000 * (startS(loaded) ?? Date.now() / 1000))));
  else {
    const columns = dataset.channels.map((channel) => {
      const conversion = si ? toSi(channel) : toStated(channel);
      return {
        name: channel.name,
        unit: conversion.unit,
        values: converted(channel.values, conversion),
      };
    });
    const startNs = BigInt(Math.round(1e6 * (startS(loaded) ?? 0))) * 1000n;
    const { write } = await CONVERTERS[format]();
    await write(out, { timeS: dataset.timeline?.timeS ?? null, startNs, columns }, onProgress);
  }
  return summarise(dataset);
}
