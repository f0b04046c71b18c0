import type { AppEvent } from '#shared/api/bridge';
import type { CallArguments, CallName, CallResults } from '#shared/api/calls';
import type { Recorder } from '../acquisition/recorder';
import type { JobInput, JobName, JobOutput } from '../jobs/job-table';
import type { Library } from '../library/library';
import type { Staging } from './staging';

/** What the parts of the service share. */
export interface Context {
  library: Library;
  staging: Staging;
  /** The running recorder, or the last one. */
  recorder: Recorder | null;
  /** Aborted when the service closes. */
  closing: AbortSignal;
  emit(event: AppEvent): void;
  /** Runs a job whose progress and cancelling go by the caller's `id`. */
  run<Name extends JobName>(
    id: string,
    name: Name,
    input: JobInput<Name>,
  ): Promise<JobOutput<Name>>;
}

/** The implementations of the calls whose names start with a prefix. */
export type Handlers<Prefix extends string = ''> = {
  [Name in CallName & `${Prefix}${string}`]: (
    args: CallArguments<Name>,
  ) => CallResults[Name] | Promise<CallResults[Name]>;
};
