import * as z from 'zod';

export const MOST_SWEEP_STEPS = 41;

/** Some noises that take one value together, in even steps of its logarithm. */
export const sweepAxisSchema = z.object({
  /** Keys of noises, or "process" or "measurement" for all of that kind which are not zero. */
  noises: z.array(z.string().max(200)).min(1).max(100),
  from: z.number().positive(),
  to: z.number().positive(),
  count: z.int().min(1).max(MOST_SWEEP_STEPS),
});
export type SweepAxis = z.infer<typeof sweepAxisSchema>;

/** Variances from 1e-10 to 1. */
const DECADES = { from: 1e-5, to: 1, count: 11 };
export const DEFAULT_AXES: Record<'x' | 'y', SweepAxis> = {
  x: { noises: ['process'], ...DECADES },
  y: { noises: ['measurement'], ...DECADES },
};
