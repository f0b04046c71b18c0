/** The calls of work that follows a running recording. */
import * as z from 'zod';
import { filterSettingsSchema } from '../estimation/filter-settings';
import { LIVE_KINDS, type LiveStates } from '../live/results';
import { modelSettingsSchema } from '../model/model-settings';
import { orientOptionsSchema } from '../orientation/orient-options';
import { accessSchema, pushSchema } from '../thingspeak/settings';
import { id, nothing, port } from './call-arguments';

const estimator = z.union([
  z.object({ orient: orientOptionsSchema }),
  z.object({
    model: id,
    profile: id,
    settings: modelSettingsSchema,
    filter: filterSettingsSchema.partial(),
  }),
]);

export const LIVE_CALLS = {
  'live.status': nothing,
  'live.noise': z.object({ id, port }),
  'live.estimate': z.object({ id, port, estimator }),
  'live.push': z.object({ id, port, access: accessSchema, options: pushSchema }),
  'live.stop': z.object({ kind: z.enum(LIVE_KINDS) }),
} satisfies Record<keyof LiveCallResults, z.ZodType>;

export interface LiveCallResults {
  'live.status': LiveStates;
  'live.noise': void;
  'live.estimate': void;
  'live.push': void;
  'live.stop': void;
}
