import type { SimulatedDevice } from './device';
import type { DeviceName } from './device-names';
import { flexRig } from './simulated-flex-rig';
import { fredDriving, fredRuns } from './simulated-fred';
import { simulatedImu } from './simulated-imu';
import { turnedImu, warmingImu } from './simulated-turned-imu';

export const SIMULATORS: Record<DeviceName, (seed: number) => SimulatedDevice> = {
  imu: simulatedImu,
  'turned-imu': turnedImu,
  'warming-imu': warmingImu,
  'flex-rig': (seed) => flexRig(seed, 'steps'),
  'flex-sweep': (seed) => flexRig(seed, 'sweep'),
  'fred-runs': fredRuns,
  fred: fredDriving,
};
