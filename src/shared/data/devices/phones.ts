/** What phone apps export: a file for each sensor, named for it. */
import { headersOf, type RawTable } from '../table/raw-table';

/** For each sensor, its files with the best first. The later ones of an accelerometer have gravity taken off. */
const FILES = [
  [
    'totalacceleration',
    'accelerometer',
    'acceleration',
    'accelerationwithg',
    'linearacceleration',
    'linearaccelerometer',
  ],
  ['gyroscope', 'gyroscopeuncalibrated'],
  ['magnetometer', 'magneticfield', 'magnetometeruncalibrated'],
  ['barometer', 'pressure'],
];

/** Sensor Logger states no units. Its `AccelerometerUncalibrated` is in g on one system and m/s² on the other. */
const SENSOR_LOGGER_UNITS: [file: RegExp, column: RegExp, unit: string][] = [
  [/^(?:totalacceleration|accelerometer|gravity)$/, /^[xyz]$/, 'm/s^2'],
  [/^gyroscope/, /^[xyz]$/, 'rad/s'],
  [/^magnetometer/, /^[xyz]$/, 'uT'],
  [/^barometer$/, /^pressure$/, 'hPa'],
  [/^(?:barometer|location)/, /^(?:relativeA|a)ltitude$/, 'm'],
  [/^location/, /^(?:latitude|longitude|bearing)$/, 'deg'],
  [/^location/, /^speed$/, 'm/s'],
  [/^orientation$/, /^(?:roll|pitch|yaw)$/, 'rad'],
];

const stemOf = (file: string): string =>
  file
    .replace(/^.*[/\\]|\.\w+$/g, '')
    .replace(/[^a-z]/gi, '')
    .toLowerCase();

/** The files of one recording that are read together; null if these are not a phone's. */
export function phoneMembers(members: readonly string[]): string[] | null {
  const taken = FILES.map(
    (stems) =>
      stems
        .map((stem) => members.filter((member) => stemOf(member) === stem))
        .find((found) => found.length > 0) ?? [],
  );
  const ofOneRun = taken.every((found) => found.length <= 1);
  return ofOneRun && taken.flat().length > 0 ? taken.flat() : null;
}

export function withPhoneUnits(table: RawTable, file: string): RawTable {
  const [first, second] = headersOf(table.source);
  if (first !== 'time' || second !== 'seconds_elapsed') return table;
  const columns = table.source.columns.map((column) => {
    const [, , unit] =
      SENSOR_LOGGER_UNITS.find(
        ([own, name]) => own.test(stemOf(file)) && name.test(column.header),
      ) ?? [];
    return unit ? { ...column, header: `${column.header} (${unit})` } : column;
  });
  return { ...table, source: { ...table.source, columns } };
}
