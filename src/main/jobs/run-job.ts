import { Worker } from 'node:worker_threads';
import type { Progress, Reply } from '#shared/api/bridge';
import { CancelledError, fromFailure, InputError } from '#shared/errors/input-error';
import { errorCode } from '../files/file-errors';
import type { JobInput, JobName, JobOutput } from './job-table';

export type WorkerMessage = Reply | { progress: Progress };

export interface JobControl {
  onProgress?(progress: Progress): void;
  signal?: AbortSignal;
}

/** The build emits it beside this file. */
const WORKER_FILE = './worker.js';

/** Samples lie outside the heap, so only a library that is misled by a damaged file comes near this. */
const MOST_HEAP_MB = 2000;
const OUT_OF_MEMORY =
  'This needs more memory than there is. The file may be damaged; if not, split it.';

/** Runs a job in a thread of its own. Cancelling ends that thread at once. */
export async function runJob<Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
  { onProgress, signal }: JobControl = {},
): Promise<JobOutput<Name>> {
  const worker = new Worker(new URL(WORKER_FILE, import.meta.url), {
    workerData: { name, input },
    resourceLimits: { maxOldGenerationSizeMb: MOST_HEAP_MB },
  });
  try {
    return await new Promise((resolve, reject) => {
      signal?.addEventListener('abort', () => reject(new CancelledError()));
      worker.on('error', (error) =>
        reject(
          errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? new InputError(OUT_OF_MEMORY) : error,
        ),
      );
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
