import { RADIANS_PER_DEGREE } from '#shared/base/units/quantities';
import { imuCsv, imuRecording } from './imu-logs';
import { agree, CLI, medians, numpy, report, sensorbench, timed } from './measure';

const FIVE_HOURS = 300;

export function allan(): void {
  const [csv, recording] = [imuCsv(FIVE_HOURS), imuRecording(FIVE_HOURS)];
  const [{ tau, adev }] = sensorbench('allan', csv).channels;
  const times = medians(() => {
    const theirs = numpy('allan.py', csv, tau.join());
    const inSi = theirs[0].map((value: number) => value * RADIANS_PER_DEGREE);
    agree(
      'The Allan curve',
      adev,
      inSi,
      adev.map((value: number) => 1e-8 * value),
    );
    return {
      numpy: theirs.seconds,
      csv: sensorbench('allan', csv).seconds,
      recording: sensorbench('allan', recording).seconds,
    };
  });
  report('allan, 5-hour CSV: NumPy over ours', times.numpy, times.csv, 's', { least: 3 });
  report('allan, 5-hour recording: NumPy over ours', times.numpy, times.recording, 's', {
    least: 8,
  });
}

const PRINT_PEAK = `data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))`;

export function scaling(): void {
  const [short, long] = [FIVE_HOURS, 10 * FIVE_HOURS];
  for (const [kind, make] of [
    ['CSV', imuCsv],
    ['recording', imuRecording],
  ] as const) {
    const times = medians(() => ({
      short: sensorbench('allan', make(short)).seconds,
      long: sensorbench('allan', make(long)).seconds,
    }));
    report(`allan, ${kind}: 50 hours over 5`, times.long, times.short, 's', { most: 12 });
  }
  const { stderr } = timed(
    process.execPath,
    '--import',
    PRINT_PEAK,
    CLI,
    'allan',
    imuRecording(long),
  );
  const peakMb = 1.024e-3 * Number(stderr.trim().split('\n').at(-1));
  // Of the six axes alone, though the time column is held too.
  const samplesMb = (long * 6000 * 6 * 8) / 1e6;
  report('50 hours: peak memory over 1.5 × samples + 300 MB', peakMb, 1.5 * samplesMb + 300, 'MB', {
    most: 1,
  });
}
