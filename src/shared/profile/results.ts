/** What a profile holds beside noise. Numbers are in SI, or else in the data's own units. */
import * as z from 'zod';
import { correctionSchema } from '#shared/data/meaning/correction';
import { evidenceSchema } from './evidence';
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
  evidence: evidenceSchema.optional(),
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
  evidence: evidenceSchema.optional(),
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
  evidence: evidenceSchema.optional(),
});
export type StoredDrive = z.infer<typeof driveSchema>;

const signals = z.array(z.object({ name: z.string(), unit: z.string().nullable() }));
const matrix = z.array(z.array(z.number()));

const filterSchema = z
  .looseObject({
    model: z.string(),
    dt: z.number().positive(),
    states: signals,
    inputs: signals,
    measurements: signals,
    F: matrix,
    G: matrix,
    H: matrix,
    Q: matrix,
    R: matrix,
    gain: matrix.nullable(),
    covariance: matrix.nullable(),
    origin: originSchema,
    evidence: evidenceSchema.optional(),
  })
  .describe("One step of a Kalman filter and its settled gain, in the model's own units.");
export type StoredFilter = z.infer<typeof filterSchema>;

export const resultsSchema = z.object({
  calibrations: z.array(calibrationSchema).optional(),
  responses: z.array(responseSchema).optional(),
  drive: driveSchema.optional(),
  filters: z.array(filterSchema).optional(),
});
export type ProfileResults = z.infer<typeof resultsSchema>;
