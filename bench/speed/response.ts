/** How soon the program answers. */
import { browse } from '#main/jobs/data/data-jobs';
import { envelope } from '#shared/data/dataset/envelope';
import { imuRecording } from './imu-logs';
import { CLI, medians, report, timed } from './measure';

export function start(): void {
  const times = medians(
    () => ({
      help: timed(process.execPath, CLI, '--help').seconds,
      node: timed(process.execPath, '-e', '').seconds,
    }),
    21,
  );
  report('--help over an empty Node start', times.help, times.node, 's', { most: 3 });
}

const [BUCKETS, STEPS, DEEPEST] = [800, 12, 16];

/** From the whole recording in to a sixteenth, so that both send as many points. Each answer is made ready to be sent. */
export async function zoom(): Promise<void> {
  const zoomer = async (minutes: number) => {
    const { dataset, blocks } = await browse({ path: imuRecording(minutes) }, () => {});
    return (): number => {
      const started = performance.now();
      for (let step = 0; step < STEPS; step++) {
        const middleS = 30 * minutes;
        const halfS = middleS / DEEPEST ** (step / (STEPS - 1));
        JSON.stringify(
          envelope(dataset, { fromS: middleS - halfS, toS: middleS + halfS }, BUCKETS, blocks),
        );
      }
      return (performance.now() - started) / STEPS;
    };
  };
  const [short, long] = [await zoomer(5), await zoomer(300)];
  const times = medians(() => ({ short: short(), long: long() }), 21);
  report('a zoom: 5 hours over 5 minutes', times.long, times.short, 'ms', { most: 2 });
}
