/** What a channel can measure, with its SI unit and the units offered for it. */
export const QUANTITIES = {
  angularRate: { label: 'Angular rate', si: 'rad/s', offered: ['deg/s', 'rad/s', 'rpm'] },
  acceleration: { label: 'Acceleration', si: 'm/s^2', offered: ['g', 'm/s^2', 'mg'] },
  magneticField: { label: 'Magnetic field', si: 'T', offered: ['uT', 'mT', 'nT', 'gauss'] },
  temperature: { label: 'Temperature', si: 'degC', offered: ['degC', 'K', 'degF'] },
  angle: { label: 'Angle', si: 'rad', offered: ['deg', 'rad'] },
  angularAcceleration: { label: 'Angular acceleration', si: 'rad/s^2', offered: ['rad/s^2'] },
  length: { label: 'Length', si: 'm', offered: ['m', 'cm', 'mm'] },
  speed: { label: 'Speed', si: 'm/s', offered: ['m/s', 'cm/s', 'km/h'] },
  voltage: { label: 'Voltage', si: 'V', offered: ['V', 'mV'] },
  current: { label: 'Current', si: 'A', offered: ['A', 'mA'] },
  resistance: { label: 'Resistance', si: 'ohm', offered: ['ohm', 'kohm'] },
  force: { label: 'Force', si: 'N', offered: ['N', 'kN'] },
  torque: { label: 'Torque', si: 'N*m', offered: ['N*m'] },
  mass: { label: 'Mass', si: 'kg', offered: ['kg', 'g'] },
  pressure: { label: 'Pressure', si: 'Pa', offered: ['Pa', 'hPa', 'kPa', 'bar'] },
  frequency: { label: 'Frequency', si: 'Hz', offered: ['Hz', 'kHz'] },
  time: { label: 'Time', si: 's', offered: ['s', 'ms', 'us', 'ns'] },
  counter: { label: 'Sample counter', si: null, offered: [] },
} as const satisfies Record<string, { label: string; si: string | null; offered: string[] }>;

export type Quantity = keyof typeof QUANTITIES;
export const QUANTITY_NAMES = Object.keys(QUANTITIES) as [Quantity, ...Quantity[]];

export const AXES = ['x', 'y', 'z'] as const;
export type Axis = (typeof AXES)[number];

/** m/s², by definition. */
export const STANDARD_GRAVITY = 9.80665;
export const RADIANS_PER_DEGREE = Math.PI / 180;
