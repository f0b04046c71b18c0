import { formatNumber } from '#shared/base/format';
import { moments } from '#shared/base/numerics/statistics';
import { InputError } from '#shared/base/problems/input-error';
import { RADIANS_PER_DEGREE } from '#shared/base/units/quantities';
import { toSi } from '#shared/data/dataset/channel';
import { unitRemedies } from '#shared/data/meaning/unit-remedies';
import type { Fact } from '#shared/profile/describe-results';
import { channelOf, type Analysis, type Given } from '../../analysis';
import type { OptionsOf } from '../../requests';
import { resistances } from './flex-readings';

/** A sensor that is held still wavers by less than this. */
const MOST_WAVER = 3 * RADIANS_PER_DEGREE;

/** Moves each flex calibration's offset so that these readings give the angle `at`. The gain stays. */
export function rezeroFlex(
  { runs: [run], profile, date }: Given,
  { at }: OptionsOf<'rezero'>,
): Analysis {
  const degrees = (radians: number): string => `${formatNumber(radians / RADIANS_PER_DEGREE)} deg`;
  const moved = (profile?.calibrations ?? []).flatMap((calibration) => {
    const { correction, origin } = calibration;
    if (correction.kind !== 'flex') return [];
    const channel = channelOf(run, correction.channels[0]);
    if (toSi(channel).unit !== correction.rawUnit)
      throw new InputError(
        'mixedUnits',
        `"${channel.name}" is not in the unit that it was calibrated in.`,
        unitRemedies([channel]),
      );
    const { mean, std } = moments(resistances(channel, correction.divider));
    if (Number.isNaN(mean) || Math.abs(std / correction.gain) > MOST_WAVER) {
      throw new InputError(
        'notSteady',
        `"${channel.name}" is not steady in these data. Hold the sensor at one known angle.`,
        [{ set: 'from' }, { set: 'to' }],
      );
    }
    const [from, to] = correction.range;
    if (at < from - 1e-9 || at > to + 1e-9)
      throw new InputError(
        'outsideRange',
        `${degrees(at)} is outside the linear range, ${degrees(from)} to ${degrees(to)}. Re-zero within it.`,
      );
    const offset = mean - correction.gain * at;
    const method = `${origin.method.replace(/, re-zeroed.*/, '')}, re-zeroed on ${date.slice(0, 10)}`;
    const shift = (offset - correction.offset) / correction.gain;
    return [
      {
        name: channel.name,
        offset,
        shift,
        calibration: {
          ...calibration,
          correction: { ...correction, offset },
          origin: { ...origin, method },
        },
      },
    ];
  });
  if (moved.length === 0)
    throw new InputError(
      'noCalibration',
      'Re-zeroing needs a profile that has a flex calibration.',
      [{ set: 'profile' }],
    );
  return {
    figures: { sensors: moved.map(({ name, offset, shift }) => ({ name, offset, shift })) },
    facts: moved.flatMap(({ name, offset, shift }): Fact[] => [
      [`New offset of ${name}`, formatNumber(offset, 5)],
      [`${name} had moved by`, degrees(shift)],
    ]),
    tables: [],
    plots: [],
    stored: { calibrations: moved.map(({ calibration }) => calibration) },
    problems: [],
  };
}
