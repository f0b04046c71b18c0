import * as z from 'zod';

const columnList = z.array(z.string().max(200)).max(9).optional();

export const orientOptionsSchema = z.object({
  beta: z.number().nonnegative().optional(),
  magnetometer: z.boolean().optional(),
  /** Gyroscope x, y and z, then the accelerometer's, then the magnetometer's. */
  columns: columnList,
  /** The same for a second IMU, whose turn from the first is then given too. */
  second: columnList,
  /** A column that is not zero in the rows that count towards the errors. */
  scoreWhere: z.string().max(200).optional(),
});
export type OrientOptions = z.infer<typeof orientOptionsSchema>;
