import * as z from 'zod';
import { restoreProblems, storeProblems } from '#shared/base/problems/stored-problems';
import type { StoredFormat } from '#shared/base/stored/versioned';
import { readSettingsSchema } from './meaning/settings';
import { markerSchema } from './table/markers';
import { rejectedSchema, sourceSchema, type Source, type StoredSource } from './table/raw-table';
import { textOptionsSchema } from './text/line-format';

const captureSchema = z.discriminatedUnion('kind', [
  z.looseObject({ kind: z.literal('serial'), port: z.string(), baudRate: z.number() }),
  z.looseObject({ kind: z.literal('simulated'), device: z.string() }),
  z.looseObject({
    kind: z.literal('import'),
    fileName: z.string(),
    joined: z.array(z.string()).optional(),
  }),
  z.looseObject({ kind: z.literal('computed'), method: z.string() }),
]);
export type Capture = z.infer<typeof captureSchema>;

function restoreSource({ warnings, problems, ...source }: StoredSource): Source {
  return { ...source, problems: restoreProblems({ warnings, problems }) };
}

const manifestSchema = z.looseObject({
  format: z.literal('sensorbench-recording'),
  version: z.literal(1),
  name: z.string(),
  notes: z.string(),
  createdAt: z.string(),
  capture: captureSchema,
  /** False while it is being written, and for good if that was cut short. */
  closed: z.boolean(),
  textOptions: textOptionsSchema,
  /** Null until the stream's format is known. */
  source: sourceSchema.transform(restoreSource).nullable(),
  settings: readSettingsSchema,
  rejected: rejectedSchema,
  /** Arrow streams, in order. A new one starts when the source gains a column. */
  parts: z.array(z.object({ file: z.string().regex(/^[\w-]+\.arrows$/), hasArrival: z.boolean() })),
  /** The subfolders of any further ports, each a recording of its own on the same clock of arrivals. */
  otherPorts: z.array(z.string().regex(/^port\d+$/)).optional(),
  markers: z.array(markerSchema).optional(),
  /** For listing without reading the samples. They lag while `closed` is false. */
  rows: z.number(),
  durationS: z.number().nullable(),
});
export type Manifest = z.infer<typeof manifestSchema>;

export const RECORDING_FORMAT: StoredFormat<Manifest> = {
  kind: 'recording',
  version: 1,
  schema: manifestSchema,
};

export function storedManifest({ source, ...manifest }: Manifest): object {
  return { ...manifest, source: source && { ...source, ...storeProblems(source.problems) } };
}

export function newManifest(name: string, capture: Capture): Manifest {
  return {
    format: 'sensorbench-recording',
    version: 1,
    name,
    notes: '',
    createdAt: new Date().toISOString(),
    capture,
    closed: false,
    textOptions: {},
    source: null,
    settings: {},
    rejected: { count: 0, examples: [] },
    parts: [],
    rows: 0,
    durationS: null,
  };
}

/** From a port or a simulator, and so when it was made. */
export const wasCapturedLive = (capture: Capture | null | undefined): boolean =>
  capture?.kind === 'serial' || capture?.kind === 'simulated';
