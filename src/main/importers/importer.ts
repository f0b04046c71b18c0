import type { RawTable } from '#shared/table/raw-table';
import type { TextOptions } from '#shared/text/line-format';

export interface ImportOptions extends TextOptions {
  /** What to call the file in messages. */
  name: string;
  /** The bytes are a port's, so the first and last lines may be cut. */
  live?: boolean;
  /** For a preview: stop after about this many bytes. */
  mostBytes?: number;
  onProgress?(done: number): void;
}

export interface Importer {
  /** Judged by the first bytes, after any gzip is undone. Extensions are often wrong. */
  recognises(head: Buffer): boolean;
  read(path: string, options: ImportOptions): Promise<RawTable>;
}
