/**
 * A fault in what the user gave, worded for the user: what happened and what to try.
 * Name a command-line option in parentheses, "(--rate HZ)", so that the app can leave it out.
 */
export class InputError extends Error {
  override name = 'InputError';
}

/** Work that the user stopped. */
export class CancelledError extends Error {
  override name = 'CancelledError';
  constructor() {
    super('Cancelled.');
  }
}

/** An error as it crosses a thread, process or socket. */
export interface Failure {
  kind: 'input' | 'cancelled' | 'internal';
  message: string;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function toFailure(error: unknown): Failure {
  const message = messageOf(error);
  if (error instanceof InputError) return { kind: 'input', message };
  return { kind: error instanceof CancelledError ? 'cancelled' : 'internal', message };
}

export function fromFailure({ kind, message }: Failure): Error {
  if (kind === 'cancelled') return new CancelledError();
  return kind === 'input' ? new InputError(message) : new Error(message);
}

export function withoutOptionHints(message: string): string {
  return message.replace(/ \(--[^()]*\)/g, '');
}

export function named(name: string, error: unknown): unknown {
  return error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
}

/** Runs some work on named data, so that a complaint about it says which data it means. */
export function about<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw named(name, error);
  }
}
