/** The units that ROS fixes for the fields of its standard messages (REP 103). */
import type { KnownTable } from '../text/known-table';

/** Matched against a field's path, with dots between its parts. */
const UNITS: [RegExp, string][] = [
  [/(?:^|\.)(?:angular_velocity|twist\.angular)\.[xyz]$/, 'rad/s'],
  [/(?:^|\.)(?:linear_acceleration|accel\.linear)\.[xyz]$/, 'm/s^2'],
  [/(?:^|\.)accel\.angular\.[xyz]$/, 'rad/s^2'],
  [/(?:^|\.)magnetic_field\.[xyz]$/, 'T'],
  [/(?:^|\.)twist\.linear\.[xyz]$/, 'm/s'],
  [/(?:^|\.)(?:pose\.position|transform\.translation)\.[xyz]$/, 'm'],
  [/(?:^|\.)force\.[xyz]$/, 'N'],
  [/(?:^|\.)torque\.[xyz]$/, 'N*m'],
  [/(?:^|\.)fluid_pressure$/, 'Pa'],
];

/** Plain names mean this much only in a standard message. */
const STANDARD_UNITS: [type: RegExp, path: RegExp, unit: string][] = [
  [/NavSatFix/, /^(?:latitude|longitude)$/, 'deg'],
  [/NavSatFix/, /^altitude$/, 'm'],
  [/Range/, /range$/, 'm'],
  [/Temperature|BatteryState/, /^temperature$/, 'degC'],
  [/BatteryState/, /^voltage$/, 'V'],
  [/BatteryState/, /^current$/, 'A'],
  [/Twist$/, /^linear\./, 'm/s'],
  [/Twist$/, /^angular\./, 'rad/s'],
  [/Pose$|Point/, /^(?:position\.|point\.)?[xyz]$/, 'm'],
];

export function rosUnit(path: string, type = ''): string | undefined {
  const standard = /^(?:sensor|geometry)_msgs\//.test(type) ? STANDARD_UNITS : [];
  return (
    standard.find(([ofType, field]) => ofType.test(type) && field.test(path))?.[2] ??
    UNITS.find(([field]) => field.test(path))?.[1]
  );
}

/** `rostopic echo -p` does not name the message's type, but these fields show it. */
const TYPE_BY_FIELD = {
  'field.status.service': 'sensor_msgs/NavSatFix',
  'field.radiation_type': 'sensor_msgs/Range',
  'field.variance': 'sensor_msgs/Temperature',
  'field.linear.x': 'geometry_msgs/Twist',
};

/** The table of `rostopic echo -p`, or PlotJuggler's export of a bag. */
export function recogniseRosTable(names: readonly string[]): KnownTable | null {
  const echoed =
    names[0] === 'time' &&
    names.length > 1 &&
    names.slice(1).every((name) => name.startsWith('field'));
  if (!echoed && names[0] !== '__time') return null;
  const type = Object.entries(TYPE_BY_FIELD).find(([field]) => names.includes(field))?.[1];
  return {
    headers: names.map((name, i) => {
      const path = name.replace(/^field\./, '').replaceAll('/', '.');
      const unit =
        i === 0 || path.endsWith('header.stamp') ? (echoed ? 'ns' : 's') : rosUnit(path, type);
      return unit ? `${name} (${unit})` : name;
    }),
  };
}
