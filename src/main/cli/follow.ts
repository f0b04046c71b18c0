import { MOST_PORTS } from '#shared/api/call-arguments';
import { CancelledError, InputError } from '#shared/base/problems/input-error';
import type { JobInput, JobOutput } from '../jobs/job-table';
import { runJob } from '../jobs/run-job';
import { interrupted } from './interrupt';
import { wholeNumber } from './options/option-values';
import { showStatus } from './printing/output';

export const PORT_NUMBER_OPTION = [
  '--port-number <n>',
  'which to follow, in a recording of several; by default the first',
  wholeNumber(1, MOST_PORTS),
] as const;

/** Runs a live job until its recording is closed or the user stops it, and gives its last result. */
export async function followWithStatus<Name extends 'liveNoise' | 'liveEstimate' | 'livePush'>(
  name: Name,
  input: JobInput<Name>,
  describe: (soFar: JobOutput<Name>) => string,
): Promise<JobOutput<Name>> {
  const control = new AbortController();
  void interrupted().then(() => control.abort());
  let newest: JobOutput<Name> | undefined;
  showStatus('Waiting for rows · Ctrl+C stops');
  try {
    return await runJob(name, input, {
      signal: control.signal,
      onProgress({ soFar }) {
        newest = soFar as JobOutput<Name>;
        showStatus(describe(newest));
      },
    });
  } catch (error) {
    if (!(error instanceof CancelledError)) throw error;
    if (newest) return newest;
    throw new InputError('tooShort', 'Stopped before there were enough rows for a result.');
  }
}
