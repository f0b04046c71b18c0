import mpu9265 from '../../../resources/profiles/mpu9265.json';
import { profileSchema, type Profile } from './profile';

export const MPU_9265 = profileSchema.parse(mpu9265);

export const DEFAULT_PROFILE = 'mpu9265';

export const BUILT_IN_PROFILES = new Map<string, Profile>([[DEFAULT_PROFILE, MPU_9265]]);
