import type { Failure } from '#shared/base/problems/input-error';
import type { LiveKind, LiveState } from '#shared/live/results';
import type { RecorderStatus, StagedFile } from './results';

export interface Progress {
  /** From 0 to 1. */
  done: number;
  label: string;
  /** The result so far, of work that follows a recording. */
  soFar?: unknown;
}

export const VIEWS = [
  'record',
  'recordings',
  'noise',
  'calibrate',
  'response',
  'estimate',
  'profiles',
] as const;
export type ViewName = (typeof VIEWS)[number];

export type AppEvent =
  | { type: 'recorder'; status: RecorderStatus | null }
  | { type: 'progress'; job: string; progress: Progress }
  | { type: 'live'; kind: LiveKind; state: LiveState | null }
  | { type: 'library' }
  | { type: 'show'; view: ViewName }
  | { type: 'import'; files: StagedFile[] }
  | { type: 'connection'; connected: boolean };

/** Errors lose their class on the way between processes, so they travel as values. */
export type Reply<T = unknown> = { result: T } | { failure: Failure };

/** What a host gives the renderer. `File` is the DOM's, which shared code cannot name. */
export interface Bridge<File> {
  call(name: string, args: unknown): Promise<Reply>;
  onEvent(listener: (event: AppEvent) => void): void;
  /** Hands the service a file that the user chose or dropped. */
  stageFile(file: File): Promise<Reply<StagedFile>>;
  /** Lets the user save a file that the service made. */
  saveFile(file: StagedFile): Promise<Reply>;
}

/** The page may load its own files and talk to its own host, and nothing else. */
export const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');
