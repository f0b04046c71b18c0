/** The options of each analysis. Quantities are in SI; a column is a name, position or pattern. */
import * as z from 'zod';

const column = z.string().min(1).max(200);
const positive = z.number().positive();
const triad = z.array(column).min(1).max(3).optional();

const method = <Name extends string, Shape extends z.ZodRawShape>(
  name: Name,
  shape: Shape,
): z.ZodObject<{ method: z.ZodLiteral<Name> } & Shape> =>
  z.object({ method: z.literal(name), ...shape });

export const MOST_DEGREE = 8;

export const requestSchema = z.discriminatedUnion('method', [
  method('curve', {
    x: column,
    y: column,
    degree: z.int().min(1).max(MOST_DEGREE).optional(),
    piecewise: z.boolean().optional(),
  }),
  method('flex', {
    angle: column,
    resistance: column.optional(),
    voltage: column.optional(),
    supply: positive.optional(),
    fixed: positive.optional(),
    across: z.enum(['fixed', 'flex']).optional(),
    leastRSquared: z.number().min(0).max(1).optional(),
    trim: z.boolean().optional(),
    mount: z.number().optional(),
    reverse: z.boolean().optional(),
  }),
  method('rezero', { at: z.number() }),
  method('accel', { columns: triad, gravity: positive.optional() }),
  method('gyro', { columns: triad, accelerometer: triad }),
  method('mag', { columns: triad, field: positive.optional() }),
  method('thermal', {
    temperature: column,
    columns: z.array(column).max(256).optional(),
    degree: z.int().min(1).max(3).optional(),
  }),
  method('bode', {
    input: column.optional(),
    output: column,
    amplitude: z.union([positive, z.string().max(100)]).optional(),
    sync: column.optional(),
    excitation: z.enum(['stepped', 'chirp']).optional(),
  }),
  method('drive', {
    input: column.optional(),
    speed: column.optional(),
    windowed: z.boolean().optional(),
    stopTime: positive.optional(),
    topSpeed: positive.optional(),
    mass: positive.optional(),
    supply: positive.optional(),
  }),
]);
export type AnalysisRequest = z.infer<typeof requestSchema>;
export type Method = AnalysisRequest['method'];
export type OptionsOf<Name extends Method> = Omit<
  Extract<AnalysisRequest, { method: Name }>,
  'method'
>;
