import type { AppEvent, Reply } from '#shared/api/bridge';
import { CALL_SCHEMAS, type CallName } from '#shared/api/calls';
import { InputError, toFailure } from '#shared/base/problems/input-error';
import { withWarnings } from '#shared/base/problems/with-warnings';
import { describeIssue } from '#shared/base/stored/versioned';
import { runJob } from '../jobs/run-job';
import { Library } from '../library/library';
import type { Context, Handlers } from './context';
import { estimateCalls } from './estimate-calls';
import { importCalls } from './import-calls';
import { liveCalls } from './live-calls';
import { modelCalls } from './model-calls';
import { presetCalls } from './preset-calls';
import { profileCalls } from './profile-calls';
import { recorderCalls } from './recorder-calls';
import { recordingCalls } from './recording-calls';
import { Staging } from './staging';
import { thingSpeakCalls } from './thingspeak-calls';

export async function replyTo<T>(work: () => T | Promise<T>): Promise<Reply<T | null>> {
  try {
    return { result: withWarnings((await work()) ?? null) as T | null };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}

/** The application without a window. A host only carries its calls and events. */
export class Service {
  readonly staging: Staging;
  private readonly context: Context;
  private readonly handlers: Handlers;
  private readonly listeners = new Set<(event: AppEvent) => void>();
  private readonly closing = new AbortController();
  private readonly jobs = new Map<AbortController, string>();

  constructor(libraryFolder: string) {
    const library = new Library(libraryFolder);
    this.staging = new Staging(library.folder);
    this.context = {
      library,
      staging: this.staging,
      recorder: null,
      closing: this.closing.signal,
      emit: (event) =>
        this.listeners.forEach((listener) => listener(withWarnings(event) as AppEvent)),
      run: (job, name, input) => {
        const control = new AbortController();
        this.jobs.set(control, job);
        return runJob(name, input, {
          signal: control.signal,
          onProgress: (progress) => this.context.emit({ type: 'progress', job, progress }),
        }).finally(() => this.jobs.delete(control));
      },
    };
    this.handlers = {
      ...recorderCalls(this.context),
      ...recordingCalls(this.context),
      ...importCalls(this.context),
      ...thingSpeakCalls(this.context),
      ...presetCalls(this.context),
      ...liveCalls(this.context),
      ...profileCalls(this.context),
      ...modelCalls(this.context),
      ...estimateCalls(this.context),
      'jobs.cancel': ({ job }) => this.jobs.forEach((id, control) => id === job && control.abort()),
    };
  }

  get libraryFolder(): string {
    return this.context.library.folder;
  }

  get isRecording(): boolean {
    return this.context.recorder?.running ?? false;
  }

  subscribe(listener: (event: AppEvent) => void): void {
    this.listeners.add(listener);
  }

  /** Nothing that a window sends is trusted. */
  call(name: unknown, args: unknown): Promise<Reply> {
    return replyTo(() => {
      if (typeof name !== 'string' || !Object.hasOwn(CALL_SCHEMAS, name))
        throw new InputError('wrongCall', 'There is no such call.');
      const parsed = CALL_SCHEMAS[name as CallName].safeParse(args);
      if (!parsed.success)
        throw new InputError('wrongCall', `That cannot be used. ${describeIssue(parsed.error)}.`);
      return this.handlers[name as CallName](parsed.data as never) as unknown;
    });
  }

  async close(): Promise<void> {
    this.closing.abort();
    for (const control of this.jobs.keys()) control.abort();
    await this.context.recorder?.stop();
    this.staging.close();
  }
}
