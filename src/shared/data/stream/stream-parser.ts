import type { Rejected, Source } from '../table/raw-table';

/** Turns a port's bytes into rows. */
export interface StreamParser {
  readonly source: Source | null;
  readonly rejected: Rejected;
  readonly rows: number;
  /** The newest input that gave no row. */
  readonly unrecognised: string | null;
  push(bytes: Uint8Array, arrivalS?: number): void;
  /** The device is back after an absence, so what comes next does not go on from what came last. */
  resume(): void;
  /** Settles the format, if enough has arrived. Call it now and then. */
  settle(): void;
  end(): void;
}
