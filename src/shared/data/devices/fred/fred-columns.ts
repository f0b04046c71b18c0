import type { KnownTable, RecogniseTable } from '../../text/known-table';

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

const plain = (name: string): string => name.toLowerCase().replace(/[\s_]/g, '');

function tableOf(headers: string[], statuses: string[]): KnownTable {
  const numbers = new Map(statuses.map((name, number) => [plain(name), number]));
  return {
    headers,
    status: { header: 'status', numberOf: (name) => numbers.get(plain(name)) ?? NaN },
  };
}

/** One of FRED's two CSV forms. */
export const recogniseFredTable: RecogniseTable = (names) => {
  const written = names.join().toLowerCase();
  if (written === LOG_HEADER.join())
    return tableOf(['created_at', ...LOG_FIELDS, 'status'], LOG_STATUSES);
  const ofRuns = RUN_COLUMNS.join().replace(/ \(.*?\)/g, '');
  return written === ofRuns.toLowerCase() ? tableOf(RUN_COLUMNS, Object.keys(RUN_STATUS)) : null;
};
