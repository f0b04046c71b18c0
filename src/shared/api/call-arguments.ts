import * as z from 'zod';

/** One name inside a library folder, so never a path. */
export const id = z.string().regex(/^[^./\\:\0][^/\\:\0]{0,199}$/);
export const name = z.string().trim().min(1).max(200);
export const notes = z.string().max(20_000);
/** Chosen by the caller, to follow a job's progress and to cancel it. */
export const job = z.string().max(64);
export const nothing = z.object({});
export const buckets = z.int().min(1).max(8000);

export const MOST_PORTS = 8;
/** Which of a recording's ports, from 0. */
export const port = z.int().min(0).lt(MOST_PORTS).optional();

export type Created = { id: string };
