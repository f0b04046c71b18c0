/** What one count of each common motion sensor is worth, by its data sheet. */

export interface Scales {
  unit: string;
  /** The unit for each count, by range. The first is the range after power-up. */
  byRange: [range: string, perCount: number][];
}

export interface Part {
  title: string;
  accel?: Scales;
  gyro?: Scales;
  mag?: Scales;
  /** The label of the `mag` option, where it is no range. */
  magLabel?: string;
  temperature?: { countsPerDegree: number; atZero: number };
}

const counts = (unit: string, ...list: [range: number, countsPerUnit: number][]): Scales => ({
  unit,
  byRange: list.map(([range, count]) => [String(range), 1 / count]),
});
/** Sixteen bits span the range exactly. */
const spanning = (unit: string, ...ranges: number[]): Scales =>
  counts(unit, ...ranges.map((range): [number, number] => [range, 32_768 / range]));
const each = (unit: string, ...list: [range: number, perCount: number][]): Scales => ({
  unit,
  byRange: list.map(([range, perCount]) => [String(range), perCount]),
});

const ACCEL = spanning('g', 2, 4, 8, 16);
const MPU_GYRO = counts('deg/s', [250, 131], [500, 65.5], [1000, 32.8], [2000, 16.4]);
const MPU_9250_TEMPERATURE = { countsPerDegree: 333.87, atZero: 21 };
const BOSCH_TEMPERATURE = { countsPerDegree: 512, atZero: 23 };

export const PARTS: Record<string, Part> = {
  mpu6050: {
    title: 'MPU-6050',
    accel: ACCEL,
    gyro: MPU_GYRO,
    temperature: { countsPerDegree: 340, atZero: 36.53 },
  },
  mpu9250: {
    title: 'MPU-9250',
    accel: ACCEL,
    gyro: MPU_GYRO,
    mag: each('uT', [16, 0.15], [14, 0.6]),
    magLabel: 'Magnetometer bits',
    temperature: MPU_9250_TEMPERATURE,
  },
  icm20948: {
    title: 'ICM-20948',
    accel: ACCEL,
    gyro: MPU_GYRO,
    mag: each('uT', [49, 0.15]),
    temperature: MPU_9250_TEMPERATURE,
  },
  icm42688: {
    title: 'ICM-42688',
    accel: spanning('g', 16, 8, 4, 2),
    gyro: counts(
      'deg/s',
      [2000, 16.4],
      [1000, 32.8],
      [500, 65.5],
      [250, 131],
      [125, 262],
      [62.5, 524.3],
      [31.25, 1048.6],
      [15.625, 2097.2],
    ),
    temperature: { countsPerDegree: 132.48, atZero: 25 },
  },
  // Their thermometers differ: 16 counts to a degree in the LSM6DS3 and LSM6DS33, and 256 in later ones.
  lsm6ds: {
    title: 'LSM6DS family',
    accel: each('mg', [2, 0.061], [4, 0.122], [8, 0.244], [16, 0.488]),
    gyro: each(
      'deg/s',
      [250, 8.75e-3],
      [125, 4.375e-3],
      [500, 17.5e-3],
      [1000, 35e-3],
      [2000, 70e-3],
    ),
  },
  bmi160: {
    title: 'BMI160',
    accel: ACCEL,
    gyro: counts('deg/s', [2000, 16.4], [1000, 32.8], [500, 65.6], [250, 131.2], [125, 262.4]),
    temperature: BOSCH_TEMPERATURE,
  },
  bmi270: {
    title: 'BMI270',
    accel: spanning('g', 8, 2, 4, 16),
    gyro: spanning('deg/s', 2000, 1000, 500, 250, 125),
    temperature: BOSCH_TEMPERATURE,
  },
  // At full resolution, every range has the counts of ±2 g.
  adxl345: { title: 'ADXL345', accel: counts('g', [2, 256], [4, 128], [8, 64], [16, 32]) },
  bno055: {
    title: 'BNO055',
    accel: counts('m/s^2', [4, 100]),
    gyro: counts('deg/s', [2000, 16]),
    mag: counts('uT', [13, 16]),
    temperature: { countsPerDegree: 1, atZero: 0 },
  },
  hmc5883l: {
    title: 'HMC5883L',
    mag: counts(
      'gauss',
      [1.3, 1090],
      [0.88, 1370],
      [1.9, 820],
      [2.5, 660],
      [4, 440],
      [4.7, 390],
      [5.6, 330],
      [8.1, 230],
    ),
  },
  qmc5883l: { title: 'QMC5883L', mag: counts('gauss', [2, 12_000], [8, 3000]) },
};

/** Each sensor's option in a preset, and what it measures. */
export const SENSORS = {
  accel: 'acceleration',
  gyro: 'angularRate',
  mag: 'magneticField',
} as const;
export type Sensor = keyof typeof SENSORS;
export const SENSOR_KEYS = Object.keys(SENSORS) as Sensor[];
