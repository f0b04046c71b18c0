/** The units, and the counts of known parts, that a sensor's numbers could be in. */
import { parseUnit } from '#shared/base/units/units';
import { PARTS, SENSORS, type Sensor } from '../devices/presets/parts';

/** What one written unit may be worth in SI, from the least to the most. */
export type Worth = readonly [least: number, most: number];

export const near = (worth: number, ratio: number): Worth => [worth / ratio, worth * ratio];
export const within = (worth: number, [least, most]: Worth): boolean =>
  worth >= least && worth <= most;

const UNITS: Record<Sensor, string[]> = {
  accel: ['g', 'm/s^2', 'mg'],
  gyro: ['deg/s', 'rad/s', 'mdeg/s'],
  mag: ['uT', 'gauss', 'mgauss', 'nT', 'T', 'mT'],
};

export const worthOf = (unit: string, sensor: Sensor): number =>
  parseUnit(unit, SENSORS[sensor])?.factor ?? NaN;

export const unitThatFits = (sensor: Sensor, worth: Worth): string | undefined =>
  UNITS[sensor].find((unit) => within(worthOf(unit, sensor), worth));

/** Each preset, with its ranges, whose counts are worth this much. A sensor of unknown worth, null, may have any range. */
export function presetsThatFit(worths: Partial<Record<Sensor, Worth | null>>): string[] {
  const sensors = Object.keys(worths) as Sensor[];
  return Object.entries(PARTS).flatMap(([name, part]) =>
    sensors
      .reduce<string[][]>(
        (settings, sensor) => {
          const { unit = '', byRange = [] } = part[sensor] ?? {};
          const worth = worths[sensor];
          const ranges = byRange.filter(
            ([, perCount]) => !worth || within(perCount * worthOf(unit, sensor), worth),
          );
          return settings.flatMap((own) =>
            ranges.map(([range]) => (byRange.length > 1 ? [...own, `${sensor}=${range}`] : own)),
          );
        },
        [[]],
      )
      .map((own) => (own.length > 0 ? `${name}:${own.join()}` : name)),
  );
}
