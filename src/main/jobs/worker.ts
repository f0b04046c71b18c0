import { parentPort } from 'node:worker_threads';
import { toFailure } from '#shared/base/problems/input-error';
import { JOBS, type JobName } from './job-table';
import type { Report } from './progress';
import type { WorkerMessage } from './run-job';

const REPORT_EVERY_MS = 80;

/** The sample buffers in a result, which are handed over instead of copied. */
function buffersIn(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (value instanceof Float64Array) found.add(value.buffer as ArrayBuffer);
  else if (value && typeof value === 'object')
    Object.values(value).forEach((part) => buffersIn(part, found));
  return found;
}

function send(message: WorkerMessage): void {
  parentPort?.postMessage(message, [...buffersIn(message)]);
}

let reportedAt = -Infinity;
const report: Report = (progress) => {
  if (!progress.soFar && performance.now() - reportedAt < REPORT_EVERY_MS) return;
  reportedAt = performance.now();
  send({ progress });
};

parentPort?.on('message', ({ name, input }: { name: JobName; input: never }) =>
  JOBS[name](input, report).then(
    (result) => send({ result }),
    (error: unknown) => send({ failure: toFailure(error) }),
  ),
);
