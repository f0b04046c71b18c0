/** The names and units that FRED's numbers get, from its link or its owners' files. */
export const FULL_PWM = 255;

/** `field1` to `field8` of its log, in order. */
export const LOG_FIELDS = [
  'pwm',
  'distance (cm)',
  'pulses (pulses/s)',
  'onboard_position (cm)',
  'onboard_velocity (cm/s)',
  'onboard_position_variance (cm^2)',
  'onboard_velocity_variance (cm^2/s^2)',
  'target (cm)',
];
export const LOG_HEADER = ['created_at', ...LOG_FIELDS.map((_, i) => `field${i + 1}`), 'status'];
export const LOG_STATUSES = ['Setup', 'Free walk', 'Read', 'Explore', 'Data transmission'];

export const RUN_COLUMNS = [
  'attempt',
  'currentTime (ms)',
  'distance (cm)',
  'speed (cm/s)',
  'stopTime (ms)',
  'status',
];
export const RUN_STATUS = { setup: 0, idle: 1, 'input max': 2, 'input 0': 3, stop: 4 };

/** The header of one of FRED's two CSV forms with its names and units; null for any other. */
export function fredHeader(names: readonly string[]): string[] | null {
  const written = names.join().toLowerCase();
  if (written === LOG_HEADER.join()) return ['created_at', ...LOG_FIELDS, 'status'];
  return written ===
    RUN_COLUMNS.join()
      .replace(/ \(.*?\)/g, '')
      .toLowerCase()
    ? RUN_COLUMNS
    : null;
}

/** The number of a status that a file has as text. */
export function statusNumber(text: string, ofRuns: boolean): number {
  const names = ofRuns ? Object.keys(RUN_STATUS) : LOG_STATUSES;
  const plain = (name: string): string => name.toLowerCase().replace(/[\s_]/g, '');
  const index = names.map(plain).indexOf(plain(text));
  return index < 0 ? NaN : index;
}
