import { Worker } from 'node:worker_threads';
import type { Progress, Reply } from '#shared/api/bridge';
import { CancelledError, fromFailure } from '#shared/base/problems/input-error';
import type { JobInput, JobName, JobOutput } from './job-table';

export type WorkerMessage = Reply | { progress: Progress };

export interface JobControl {
  onProgress?(progress: Progress): void;
  signal?: AbortSignal;
}

/** The build emits it beside this file. */
const WORKER_FILE = './worker.js';

const startWorker = (): Worker => new Worker(new URL(WORKER_FILE, import.meta.url));
/** A thread that has its code loaded is kept this long for the next job, unless it holds much memory. */
const KEEP_MS = 30_000;
const MOST_KEPT_BYTES = 600e6;

let waiting: { worker: Worker; timer: NodeJS.Timeout } | null = null;

/** By name, since a worker has listeners of its own. */
function unheard(worker: Worker): Worker {
  for (const event of ['message', 'error', 'exit']) worker.removeAllListeners(event);
  return worker;
}

function takeWaiting(): Worker | undefined {
  const { worker, timer } = waiting ?? {};
  clearTimeout(timer);
  waiting = null;
  return worker && unheard(worker);
}

function keep(worker: Worker): void {
  const drop = (): void => void takeWaiting()?.terminate();
  drop();
  worker.on('error', drop).unref();
  waiting = { worker, timer: setTimeout(drop, KEEP_MS).unref() };
}

/** Lets the next job's thread load its code while this one loads its own. */
export function prepareWorker(): void {
  keep(startWorker());
}

/** Runs a job in a thread of its own. Cancelling ends that thread at once. */
export async function runJob<Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
  { onProgress, signal }: JobControl = {},
): Promise<JobOutput<Name>> {
  const worker = takeWaiting() ?? startWorker();
  worker.ref();
  let reusable = false;
  try {
    const result = await new Promise<JobOutput<Name>>((resolve, reject) => {
      signal?.addEventListener('abort', () => reject(new CancelledError()));
      worker.postMessage({ name, input });
      worker.on('error', reject);
      worker.on('exit', () => reject(new Error('The job ended without a result.')));
      worker.on('message', (message: WorkerMessage) => {
        if ('progress' in message) onProgress?.(message.progress);
        else if ('failure' in message) reject(fromFailure(message.failure));
        else resolve(message.result as JobOutput<Name>);
      });
    });
    // A job that fails or follows a recording may leave files open, which end with its thread.
    reusable = !name.startsWith('live') && process.memoryUsage.rss() < MOST_KEPT_BYTES;
    return result;
  } finally {
    if (reusable) keep(unheard(worker));
    else await worker.terminate();
  }
}
