import type { Column } from '#shared/data/reading/columns';

export interface Samples {
  timeS: Float64Array | null;
  /** When time zero was, since 1970. */
  startNs: bigint;
  columns: Column[];
}

export type Converter = (
  path: string,
  samples: Samples,
  onProgress: (done: number) => void,
) => Promise<void>;
