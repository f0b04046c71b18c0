// Stands in for src/main/jobs/run-job.ts, whose thread needs the build.
import { JOBS } from '#main/jobs/job-table';
import { fromFailure, toFailure } from '#shared/base/problems/input-error';

export function prepareWorker() {}

/** What goes in and out is copied, as it is between threads. */
export async function runJob(name, input, { onProgress = () => {} } = {}) {
  try {
    return structuredClone(await JOBS[name](structuredClone(input), onProgress));
  } catch (error) {
    throw fromFailure(structuredClone(toFailure(error)));
  }
}
