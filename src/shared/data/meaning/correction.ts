/** What a calibration does to a recording's channels. All its numbers are in SI, or else the data's own. */
import * as z from 'zod';

const name = z.string().max(200);
const unit = z.string().max(40).nullable();
const numbers = z.array(z.number()).max(2000);
const vector = numbers.length(3);

/** The channels that it reads, which must have these names and this unit. */
const reads = { channels: z.array(name).min(1).max(256), rawUnit: unit };

export const dividerSchema = z.object({
  supply: z.number().positive(),
  fixed: z.number().positive(),
  across: z.enum(['fixed', 'flex']),
});
export type Divider = z.infer<typeof dividerSchema>;

export const correctionSchema = z.discriminatedUnion('kind', [
  /** corrected = matrix·(raw − bias) */
  z.object({
    kind: z.enum(['accel', 'gyro', 'mag']),
    ...reads,
    unit,
    bias: vector,
    matrix: z.array(vector).length(3),
  }),
  /** corrected = raw − slope·(temperature − reference) − … */
  z.object({
    kind: z.literal('thermal'),
    ...reads,
    temperature: name,
    reference: z.number(),
    coefficients: numbers,
    range: numbers.length(2),
  }),
  /** A new channel, through a table of rising readings. */
  z.object({
    kind: z.literal('curve'),
    ...reads,
    output: name,
    unit,
    readings: numbers.min(2),
    values: numbers.min(2),
  }),
  /** A new channel: sign·((R − offset)/gain − mount), in rad. */
  z.object({
    kind: z.literal('flex'),
    ...reads,
    output: name,
    divider: dividerSchema.nullable(),
    gain: z.number(),
    offset: z.number(),
    mount: z.number(),
    sign: z.literal([1, -1]),
    range: numbers.length(2),
  }),
]);
export type Correction = z.infer<typeof correctionSchema>;

export const CORRECTION_NAMES: Record<Correction['kind'], string> = {
  accel: 'Accelerometer',
  gyro: 'Gyroscope',
  mag: 'Magnetometer',
  thermal: 'Temperature',
  curve: 'Curve',
  flex: 'Flex sensor',
};

/** Two corrections with one key would undo each other. */
export function correctionKey({ kind, channels }: Pick<Correction, 'kind' | 'channels'>): string {
  return JSON.stringify([kind, channels]);
}

/** NaN for a voltage that no resistance gives. */
export function resistanceOf(reading: number, divider: Divider | null): number {
  if (!divider) return reading;
  const { supply, fixed, across } = divider;
  if (!(reading > 0 && reading < supply)) return NaN;
  return across === 'flex'
    ? (fixed * reading) / (supply - reading)
    : (fixed * (supply - reading)) / reading;
}
