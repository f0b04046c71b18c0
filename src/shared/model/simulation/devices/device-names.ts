/** The simulated devices, and how long an example recording of each is. */
export const DEVICES = {
  imu: {
    name: 'Simulated MPU-9265',
    exampleS: 7200,
    about: "An MPU-9265 at rest, with that sensor's published noise, at 100 Hz.",
  },
  'turned-imu': {
    name: 'Simulated hand-turned IMU',
    exampleS: 125,
    about: 'An uncalibrated nine-axis IMU that is turned from pose to pose.',
  },
  'warming-imu': {
    name: 'Simulated warming gyroscope',
    exampleS: 1800,
    about: 'A gyroscope at rest that warms from 22 to 38 °C.',
  },
  'flex-rig': {
    name: 'Simulated flex rig',
    exampleS: 50,
    about: 'A flex sensor, read across itself in a 10 kΩ divider on 5 V, that is bent in steps.',
  },
  'flex-sweep': {
    name: 'Simulated flex sweep',
    exampleS: 42,
    about: 'The same rig, swung by ±10° at 1 to 7 Hz.',
  },
  'fred-runs': {
    name: 'Simulated FRED runs',
    exampleS: 30,
    about: 'FRED speeds up and coasts, again and again. It weighs 0.731 kg and runs on 6 V.',
  },
  fred: { name: 'Simulated FRED', exampleS: 40, about: 'FRED drives to one target after another.' },
} as const;

export type DeviceName = keyof typeof DEVICES;
export const DEVICE_NAMES = Object.keys(DEVICES) as [DeviceName, ...DeviceName[]];
