import { about } from '#shared/errors/input-error';
import { analyseNoise, type NoiseOptions } from '#shared/noise/analyse-noise';
import type { NoiseRun } from '#shared/profile/store-noise';
import { step, type Report } from './data-jobs';
import { loadData, runOrigin, type DataRequest } from './load-data';

const READING_SHARE = 0.2;

export async function allan(
  { data, options }: { data: DataRequest[]; options: NoiseOptions },
  report: Report,
): Promise<NoiseRun[]> {
  const runs: NoiseRun[] = [];
  for (const [index, request] of data.entries()) {
    const [from, read, to] = [0, READING_SHARE, 1].map((share) => (index + share) / data.length);
    const loaded = await loadData(request, step(report, 'Reading', from, read));
    const { name, dataset } = loaded;
    const analysis = about(name, () =>
      analyseNoise(dataset, options, (done, channel) =>
        step(report, `Analysing ${channel}`, read, to)(done),
      ),
    );
    runs.push({ ...analysis, origin: runOrigin(loaded, request) });
  }
  return runs;
}
