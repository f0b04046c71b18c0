/** What gravity, turns and the Earth's field say that each sensor's numbers are worth. */
import { formatShort } from '#shared/base/format';
import { median, quantile } from '#shared/base/numerics/statistics';
import { STANDARD_GRAVITY } from '#shared/base/units/quantities';
import type { Channel } from '../dataset/channel';
import type { Sensor } from '../devices/presets/parts';
import type { Timeline } from '../time/timeline';
import { near, within, type Worth } from './readings';
import { inThrees, levelsOf, steadySize, triadsOf, type Level, type Triad } from './triads';
import { turnScale } from './turn-scale';

export interface Evidence {
  sensor: Sensor;
  triad: Triad;
  /** What fits well; null where the data do not tell. */
  worth: Worth | null;
  /** What is not impossible. */
  possible: Worth;
  /** What was seen, given what one written unit is said to be worth in SI, or in the numbers as written. */
  seen(stated: number | null): string;
  /** It is wrong to be outside `possible` even if no other unit fits. */
  firm: boolean;
}

/** In g: what an uncalibrated sensor may read at rest, and one whose gravity was taken off. */
const AT_REST = { least: 0.75, most: 1.3, fits: 1.13 };
/** In tesla. Iron on the board may add several times the Earth's field. */
const FIELD = { earth: [25e-6, 65e-6], possible: [5e-6, 400e-6] };
/** In rad/s: no gyroscope has more bias, or more noise while the accelerometer is quiet. */
const MOST_BIAS = 0.3;
const MOST_NOISE = 0.1;
/** The most by which the length of gravity wobbles in a window at rest. */
export const STEADY = 0.04;
/** ROS's `linear_acceleration` includes gravity. */
const GRAVITY_FREE = /\blinear ?acc|\blin[ _]?acc|\buser[ _]?acc|\bfree[ _]?acc/i;
const QUIET = 0.012;

function ofAccelerometer(triad: Triad, levels: Level[]): Evidence[] {
  const { size, share } = steadySize(levels, STEADY);
  if (!(share >= 0.2)) return [];
  const worth = STANDARD_GRAVITY / size;
  const seen = (stated: number | null): string =>
    stated
      ? `read ${formatShort(stated / worth, 3)} g together at rest, where gravity is 1 g`
      : `read ${formatShort(size, 4)} together at rest`;
  const possible: Worth = [AT_REST.least * worth, AT_REST.most * worth];
  return [
    {
      sensor: 'accel',
      triad,
      worth: near(worth, AT_REST.fits),
      possible,
      seen,
      firm: share >= 0.8,
    },
  ];
}

function ofMagnetometer(triad: Triad): Evidence[] {
  const size = median(levelsOf(triad).map((level) => level.size));
  if (!(size > 0)) return [];
  const per = ([least, most]: number[]): Worth => [least / size, most / size];
  const seen = (stated: number | null): string =>
    stated
      ? `read ${formatShort(1e6 * stated * size, 3)} µT together, where the Earth's field is 25 to 65 µT`
      : `read ${formatShort(size, 3)} together`;
  const worth = per([0.8 * FIELD.earth[0], 1.2 * FIELD.earth[1]]);
  return [{ sensor: 'mag', triad, worth, possible: per(FIELD.possible), seen, firm: false }];
}

function ofGyroscope(
  triad: Triad,
  accel: Triad | undefined,
  timeline: Timeline | null,
): Evidence[] {
  const turns = accel && timeline && turnScale(accel, triad, timeline);
  if (turns) {
    const { scale, correlation } = turns;
    const seen = (stated: number | null): string =>
      stated
        ? `turn ${formatShort(stated / scale, 2)} times as far as gravity does`
        : `turn as gravity does at ${formatShort(scale, 2)} rad/s each`;
    // A swinging arm's own acceleration hides part of its tilt, so only a close match tells two ranges apart.
    const possible = near(scale, correlation > 0.98 && triad[0].scale !== 1 ? 1.7 : 20);
    return [{ sensor: 'gyro', triad, worth: near(scale, 1.3), possible, seen, firm: false }];
  }
  const levels = levelsOf(triad);
  const bias = triad.map((_, i) => median(levels.map(({ mean }) => mean[i])));
  const noise = median(levels.map(({ deviation }) => deviation));
  const size = Math.max(...bias.map(Math.abs));
  const holds = ({ mean }: Level): boolean =>
    Math.hypot(...mean.map((part, i) => part - bias[i])) < Math.max(0.2 * size, 0.6 * noise);
  const resting = levels.length >= 3 && levels.filter(holds).length >= 0.8 * levels.length;
  const quiet =
    accel !== undefined &&
    quantile(
      levelsOf(accel).map((level) => level.deviation / level.size),
      0.8,
    ) < QUIET;
  const [byBias, byNoise] = [
    size > noise / 2 ? MOST_BIAS / size : Infinity,
    quiet ? MOST_NOISE / noise : Infinity,
  ];
  const most = resting ? Math.min(byBias, byNoise) : Infinity;
  const seen = (stated: number | null): string =>
    `${byBias <= byNoise ? `hold at ${formatShort((stated ?? 1) * size, 2)}` : `scatter by ${formatShort((stated ?? 1) * noise, 2)}`}` +
    (stated ? ' rad/s, which no gyroscope at rest does' : '');
  return [{ sensor: 'gyro', triad, worth: null, possible: [0, most], seen, firm: false }];
}

export function findEvidence(channels: readonly Channel[], timeline: Timeline | null): Evidence[] {
  const accels = triadsOf(channels, 'acceleration').filter(
    ([{ name }]) => !GRAVITY_FREE.test(name),
  );
  return [
    ...accels.flatMap((triad) => ofAccelerometer(triad, levelsOf(triad))),
    ...triadsOf(channels, 'angularRate').flatMap((triad, i) =>
      ofGyroscope(triad, accels.at(i), timeline),
    ),
    ...triadsOf(channels, 'magneticField').flatMap(ofMagnetometer),
  ];
}

/** Of columns that say nothing of what they hold: three that read gravity, and the others beside them. */
export function findUnnamedImu(
  channels: readonly Channel[],
  timeline: Timeline | null,
  fits: (accel: Evidence) => boolean,
): Evidence[] {
  const unknown = channels.filter(
    ({ quantity, unit, name }) => !quantity && !unit && /^c\d+$|(?:^|[ _])[xyz1-9]$/i.test(name),
  );
  // An MPU's registers have the temperature between the two sensors.
  const triads = inThrees(unknown.length === 7 ? unknown.toSpliced(3, 1) : unknown);
  if (![3, 6, 7, 9].includes(unknown.length) || triadsOf(channels, 'acceleration').length > 0)
    return [];
  const accels = triads.flatMap((triad) => ofAccelerometer(triad, levelsOf(triad))).filter(fits);
  const noisy = ({ triad }: Evidence): number =>
    median(levelsOf(triad).map(({ wobble }) => wobble));
  const [accel, rival] = accels.sort((a, b) => noisy(a) - noisy(b));
  if (!accel || noisy(accel) === 0 || (rival && noisy(rival) < 3 * noisy(accel))) return [];
  const [gyro, mag] = triads.filter((triad) => triad !== accel.triad);
  const ofGyro = gyro ? ofGyroscope(gyro, accel.triad, timeline) : [];
  const field = mag
    ? ofMagnetometer(mag).filter(
        ({ worth }) => worth && [1e-6, 1e-4].some((each) => within(each, worth)),
      )
    : [];
  return [accel, ...ofGyro, ...field];
}
