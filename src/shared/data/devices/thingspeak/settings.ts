import * as z from 'zod';
import type { Problem } from '#shared/base/problems/problem';

export const THINGSPEAK_URL = 'https://api.thingspeak.com';
/** The service takes a bulk write no more often than this. */
export const INTERVAL_S = 15;

export const accessSchema = z.object({
  url: z.url({ protocol: /^https?$/ }).max(500),
  channel: z.int().positive(),
  /** For reading a private channel. */
  readKey: z.string().max(100).optional(),
  timeoutS: z.number().positive().max(600).optional(),
});
export type Access = z.infer<typeof accessSchema>;

export const pushSchema = z.object({
  writeKey: z.string().min(1).max(100),
  columns: z.array(z.string()).min(1).optional(),
  /** When the first row was measured. */
  start: z.iso.datetime({ offset: true }).optional(),
  intervalS: z.number().positive().max(3600).optional(),
});
export type PushOptions = z.infer<typeof pushSchema>;

export interface Pushed {
  /** What went to field 1, 2 and so on, with its unit. */
  fields: string[];
  stored: number;
  alreadyThere: number;
  problems: Problem[];
}
