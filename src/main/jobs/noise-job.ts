import { basename } from 'node:path';
import { about } from '#shared/errors/input-error';
import { analyseNoise, type NoiseOptions } from '#shared/noise/analyse-noise';
import type { NoiseRun } from '#shared/profile/store-noise';
import { step, type Report } from './data-jobs';
import { loadData, type DataRequest } from './load-data';

const READING_SHARE = 0.2;

export async function allan(
  { data, options }: { data: DataRequest[]; options: NoiseOptions },
  report: Report,
): Promise<NoiseRun[]> {
  const runs: NoiseRun[] = [];
  for (const [index, request] of data.entries()) {
    const [from, read, to] = [0, READING_SHARE, 1].map((share) => (index + share) / data.length);
    const { name, dataset, settings, manifest } = await loadData(
      request,
      step(report, 'Reading', from, read),
    );
    const analysis = about(name, () =>
      analyseNoise(dataset, options, (done, channel) =>
        step(report, `Analysing ${channel}`, read, to)(done),
      ),
    );
    const origin = {
      name: manifest ? name : basename(name),
      simulated: manifest?.capture.kind === 'simulated',
      rows: analysis.rows,
      durationS: analysis.durationS,
      span: request.span ?? {},
      settings,
    };
    runs.push({ ...analysis, origin });
  }
  return runs;
}
