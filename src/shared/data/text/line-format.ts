import * as z from 'zod';
import { LIMITS } from '../table/limits';
import type { Source } from '../table/raw-table';
import type { PlainRows } from './scan-rows';
import { ENCODINGS } from './text-encoding';

/** A user's corrections to what is detected. */
export const textOptionsSchema = z.object({
  delimiter: z.enum(['comma', 'semicolon', 'tab', 'bar', 'space']).optional(),
  decimal: z.enum(['point', 'comma']).optional(),
  /** Of whole numbers that could be either. */
  base: z.enum(['10', '16']).optional(),
  /** How many lines make one sample, where nothing in them shows it. */
  block: z.int().min(1).max(LIMITS.columns).optional(),
  /** The layout of binary frames, for a stream that is not text. */
  frame: z.string().max(8000).optional(),
  encoding: z.enum(ENCODINGS).optional(),
  /** The topics, sheets, variables or members to read, of a file that has several. */
  parts: z.array(z.string().max(1000)).max(256).optional(),
});
export type TextOptions = z.infer<typeof textOptionsSchema>;

/**
 * `read`: its numbers were taken. `skipped`: a header, which is no fault. `damaged`: a broken row,
 * so a sample was lost. `foreign`: some other text, such as a boot message. `changed`: a header of
 * other columns, so that this format ends.
 */
export type Verdict = 'read' | 'skipped' | 'damaged' | 'foreign' | 'changed';

export type Emit = (values: readonly number[]) => void;

/** Reads the lines of one stream, in order. */
export interface LineFormat {
  readonly source: Source;
  /** Set while lines of nothing but numbers are rows of it, and need not pass through `read`. */
  readonly plain?: PlainRows | null;
  read(line: string, emit: Emit, arrivalS: number): Verdict;
  /** An empty line has passed. */
  blank?(): void;
  /** Emits a row that was waiting for more lines. */
  flush(emit: Emit): void;
}

export interface Detection {
  format: LineFormat;
  /** How many of the sample's lines it reads. */
  lines: number;
  /** More lines could show it to be another. */
  unsure?: boolean;
}

const COMMENT = /^\s*"?(?:#|\/\/|%)+\s*/;

export function isComment(line: string): boolean {
  return COMMENT.test(line) && !/^\s*#(?:N\/A|[A-Z/0]+[!?])/.test(line);
}

export function withoutCommentMark(line: string): string {
  return line.replace(COMMENT, (mark) => (mark.includes('"') ? '"' : ''));
}

/** A line with nothing on it, or a spreadsheet's row of empty cells. */
export function isBlank(line: string): boolean {
  return /^[\s,;"]*$/.test(line);
}
