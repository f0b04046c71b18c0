import { analyseNoise, type NoiseOptions } from '#shared/analysis/noise/analyse-noise';
import type { NoiseRun } from '#shared/analysis/noise/noise-entries';
import { named } from '#shared/base/problems/input-error';
import { loadData, runOrigin, type DataRequest } from '../data/load-data';
import { step, type Report } from '../progress';
import { allanHelper } from './allan-helper';

const READING_SHARE = 0.2;

export async function allan(
  { data, options }: { data: DataRequest[]; options: NoiseOptions },
  report: Report,
): Promise<NoiseRun[]> {
  const runs: NoiseRun[] = [];
  const helper = allanHelper();
  try {
    for (const [index, request] of data.entries()) {
      const [from, read, to] = [0, READING_SHARE, 1].map((share) => (index + share) / data.length);
      const loaded = await loadData(request, step(report, 'Reading', from, read));
      const analysis = await analyseNoise(loaded.dataset, options, {
        onProgress: (done, channel) => step(report, `Analysing ${channel}`, read, to)(done),
        startVariance: helper.start,
      }).catch((error: unknown) => Promise.reject(named(loaded.name, error)));
      runs.push({ ...analysis, origin: runOrigin(loaded, request) });
    }
  } finally {
    await helper.close();
  }
  return runs;
}
