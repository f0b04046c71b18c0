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
let prepared: Worker | null = null;

/** Lets the next job's thread load its code while this one loads its own. */
export function prepareWorker(): void {
  prepared = startWorker();
  prepared.unref();
}

/** Runs a job in a thread of its own. Cancelling ends that thread at once. */
export async function runJob<Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
  { onProgress, signal }: JobControl = {},
): Promise<JobOutput<Name>> {
  const worker = prepared ?? startWorker();
  prepared = null;
  worker.ref();
  try {
    return await new Promise((resolve, reject) => {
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
  } finally {
    await worker.terminate();
  }
}
