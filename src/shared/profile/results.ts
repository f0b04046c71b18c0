/** What a profile holds beside noise. Numbers are in SI, or else in the data's own units. */
import { z } from 'zod';
import { correctionSchema } from '../calibration/correction';
import { originSchema } from './origin';

const estimate = z
  .object({ value: z.number(), lower: z.number().nullable(), upper: z.number().nullable() })
  .meta({ id: 'estimate' });
const maybe = z.number().nullable();

export const calibrationSchema = z.looseObject({
  correction: correctionSchema,
  residual: z.number().describe('The RMS error that it leaves, in the unit of its result.'),
  standardErrors: z
    .array(z.number())
    .describe('Of the fitted numbers, in the order of the correction.'),
  variances: z
    .object({ linearization: z.number(), noise: maybe })
    .optional()
    .describe('Of a flex sensor, in rad².'),
  origin: originSchema,
});
export type Calibration = z.infer<typeof calibrationSchema>;

export const responseSchema = z.looseObject({
  channel: z.string(),
  order: z.int(),
  gain: estimate,
  timeConstantS: estimate.nullable(),
  naturalFrequencyHz: estimate.nullable(),
  damping: estimate.nullable(),
  delayS: estimate.nullable(),
  flatBandHz: maybe,
  origin: originSchema,
});
export type StoredResponse = z.infer<typeof responseSchema>;

export const driveSchema = z.looseObject({
  timeConstantS: estimate,
  topSpeed: estimate,
  speedUnit: z.string().nullable(),
  fullSpeed: maybe.describe('At the whole supply, in m/s.'),
  mass: maybe,
  supply: maybe,
  friction: estimate.nullable().describe('kg/s'),
  voltageCoefficient: estimate.nullable().describe('N/V'),
  encoderNoise: maybe.describe('The deviation of a pulse rate, in pulses/s.'),
  origin: originSchema,
});
export type StoredDrive = z.infer<typeof driveSchema>;

export const resultsSchema = z.object({
  calibrations: z.array(calibrationSchema).optional(),
  responses: z.array(responseSchema).optional(),
  drive: driveSchema.optional(),
});
export type ProfileResults = z.infer<typeof resultsSchema>;
