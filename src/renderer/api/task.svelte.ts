import type { Progress } from '#shared/api/bridge';
import { CancelledError, problemOf } from '#shared/base/problems/input-error';
import type { Problem } from '#shared/base/problems/problem';
import { call, on } from './client';

const running: Record<string, Task> = {};
on('progress', ({ job, progress }) => {
  if (running[job]) running[job].progress = progress;
});

/** One thing at a time that may take long or fail. Starting it again cancels the earlier try. */
export class Task {
  progress = $state.raw<Progress | null>(null);
  error = $state.raw<Problem | null>(null);
  private job: string | null = null;

  get busy(): boolean {
    return this.progress !== null;
  }

  /** Resolves to undefined if the work failed, was cancelled or was overtaken. */
  async run<T>(label: string, work: (job: string) => Promise<T>): Promise<T | undefined> {
    this.cancel();
    const job = crypto.randomUUID();
    this.job = job;
    this.progress = { label, done: 0 };
    this.error = null;
    running[job] = this;
    try {
      const result = await work(job);
      return this.job === job ? result : undefined;
    } catch (error) {
      if (this.job === job && !(error instanceof CancelledError)) {
        this.error = problemOf(error);
      }
      return undefined;
    } finally {
      if (this.job === job) this.forget(job);
    }
  }

  cancel(): void {
    const { job } = this;
    if (job === null) return;
    this.forget(job);
    call('jobs.cancel', { job }).catch(() => {});
  }

  private forget(job: string): void {
    delete running[job];
    this.job = null;
    this.progress = null;
  }
}
