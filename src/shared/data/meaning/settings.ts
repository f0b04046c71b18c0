import * as z from 'zod';
import { AXES, QUANTITY_NAMES } from '#shared/base/units/quantities';
import { LIMITS } from '../table/limits';
import { correctionSchema, dividerSchema } from './correction';

export const TIME_UNITS = ['s', 'ms', 'us', 'ns', 'day'] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];

/** `even`: stamped on time, so a long step is a loss. `late`: even, but stamped late or in bunches. `uneven`: by design. */
export const CLOCK_KINDS = ['even', 'late', 'uneven'] as const;
export type ClockKind = (typeof CLOCK_KINDS)[number];

const positive = z.number().positive();

/** How a further channel is computed from a column of counts. */
const conversionSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('encoder'),
    countsPerTurn: positive,
    wheelDiameterM: positive.optional(),
    wrap: positive.optional(),
    windowS: positive.optional(),
  }),
  dividerSchema.omit({ supply: true }).extend({ kind: z.literal('divider'), fullScale: positive }),
  z.object({ kind: z.literal('thermometer'), countsPerDegree: positive, atZero: z.number() }),
]);
export type CountConversion = z.infer<typeof conversionSchema>;

/** Absent means "as detected"; null means "none". */
const channelSettingsSchema = z.object({
  name: z.string().min(1).max(200).optional(),
  quantity: z.enum(QUANTITY_NAMES).nullable().optional(),
  axis: z.enum(AXES).nullable().optional(),
  unit: z.string().max(40).nullable().optional(),
  /** The written number times this is in `unit`. */
  scale: z
    .number()
    .refine((scale) => scale !== 0, 'A scale cannot be zero.')
    .optional(),
  /** The numbers are two's complement of this width, written without a sign. */
  signedBits: z.int().min(2).max(48).optional(),
  conversion: conversionSchema.optional(),
});
export type ChannelSettings = z.infer<typeof channelSettingsSchema>;

/** How to interpret a table's numbers. The numbers themselves are never changed. */
export const readSettingsSchema = z.object({
  rateHz: z.number().positive().optional(),
  time: z
    .object({
      column: z.int().min(0).max(LIMITS.columns),
      unit: z.enum(TIME_UNITS).optional(),
    })
    .nullable()
    .optional(),
  clock: z.enum(CLOCK_KINDS).optional(),
  /** By 0-based column. */
  channels: z.record(z.string().regex(/^\d{1,3}$/), channelSettingsSchema).optional(),
  corrections: z.array(correctionSchema).max(300).optional(),
});
export type ReadSettings = z.infer<typeof readSettingsSchema>;

/** Seconds from the first row. */
export const spanSchema = z.object({ fromS: z.number().optional(), toS: z.number().optional() });
export type Span = z.infer<typeof spanSchema>;
