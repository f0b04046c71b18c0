import type { Failure } from '../errors/input-error';
import type { RecorderStatus, StagedFile } from './results';

export interface Progress {
  /** From 0 to 1. */
  done: number;
  label: string;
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
  | { type: 'recorder'; status: RecorderStatus }
  | { type: 'progress'; job: string; progress: Progress }
  | { type: 'library' }
  | { type: 'show'; view: ViewName }
  | { type: 'import'; file: StagedFile }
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
