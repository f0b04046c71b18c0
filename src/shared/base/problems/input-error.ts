import { ofData, withAdvice, type Problem } from './problem';
import type { Remedy } from './remedy';

/** A fault in what the user gave: a sentence about it, and the settings that would mend it. */
export class InputError extends Error {
  override name = 'InputError';

  constructor(
    readonly kind: string,
    message: string,
    readonly remedies: Remedy[] = [],
    readonly data?: string,
  ) {
    super(message);
  }
}

/** Work that the user stopped. */
export class CancelledError extends Error {
  override name = 'CancelledError';
  constructor() {
    super('Cancelled.');
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function problemOf(error: unknown): Problem {
  const { kind, remedies, data } =
    error instanceof InputError ? error : new InputError('unexpected', '');
  return { kind, level: 'error', message: messageOf(error), remedies, ...(data && { data }) };
}

export function errorOf({ kind, message, remedies, data }: Problem): InputError {
  return new InputError(kind, message, remedies, data);
}

/** An error as it crosses a thread, process or socket. */
export type Failure =
  | { kind: 'input'; message: string; problem: Problem }
  | { kind: 'cancelled' | 'internal'; message: string };

export function toFailure(error: unknown): Failure {
  if (!(error instanceof InputError))
    return {
      kind: error instanceof CancelledError ? 'cancelled' : 'internal',
      message: messageOf(error),
    };
  const problem = problemOf(error);
  return { kind: 'input', message: withAdvice(problem), problem };
}

export function fromFailure(failure: Failure): Error {
  if (failure.kind === 'input') return errorOf(failure.problem);
  return failure.kind === 'cancelled' ? new CancelledError() : new Error(failure.message);
}

export function named(name: string, error: unknown): unknown {
  return error instanceof InputError ? errorOf(ofData(name, problemOf(error))) : error;
}

/** Runs some work on named data, so that a complaint about it says which data it means. */
export function about<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw named(name, error);
  }
}
