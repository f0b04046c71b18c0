import { formatShort } from '#shared/base/format';
import { moments } from '#shared/base/numerics/statistics';
import { InputError } from '#shared/base/problems/input-error';
import { those, warning, type Problem } from '#shared/base/problems/problem';
import { inSi, type Channel } from '#shared/data/dataset/channel';
import { resistanceOf, type Divider } from '#shared/data/meaning/correction';

/** A channel as resistance. A voltage that the divider cannot give is refused. */
export function resistances(channel: Channel, divider: Divider | null): Float64Array {
  const readings = inSi(channel);
  const values = readings.map((reading) => resistanceOf(reading, divider));
  const row = values.findIndex((value, i) => Number.isNaN(value) && !Number.isNaN(readings[i]));
  if (row < 0 || !divider) return values;
  const where =
    readings[row] > 0
      ? `at or above the supply of ${formatShort(divider.supply)}`
      : 'at or below zero';
  throw new InputError(
    'beyondSupply',
    `Row ${row + 1} of "${channel.name}" reads ${formatShort(readings[row])}, ${where}, which a divider cannot give. Check the wiring. For an ADC's counts, give its full scale as the supply.`,
    [{ set: 'supply' }],
  );
}

/** A divider of any use gives more than this share of its supply. */
const LEAST_SHARE = 0.01;

/** Wrong settings still give a straight line, so only the sizes and the sign can betray them. */
export function dividerDoubts(channel: Channel, { supply }: Divider, gain: number): Problem[] {
  const { max } = moments(inSi(channel));
  return those([
    max < LEAST_SHARE * supply &&
      warning(
        'smallReadings',
        `The readings reach only ${formatShort(max)} of a supply of ${formatShort(supply)}. Check the supply, which is in volts if the column has a unit.`,
        [{ set: 'supply' }],
      ),
    gain < 0 &&
      warning(
        'fallingResistance',
        'The resistance falls as the angle grows, while bending raises it. Check which part the voltage is across, unless a larger angle is straighter.',
      ),
  ]);
}
