/** Chooses a column for each of a model's signals. */
import { formatUnit } from '#shared/base/format';
import { InputError } from '#shared/base/problems/input-error';
import { QUANTITIES } from '#shared/base/units/quantities';
import { parseUnit } from '#shared/base/units/units';
import { toSi, toStated, type Channel, type Conversion } from '#shared/data/dataset/channel';
import { sensorMeaning, type Sensor } from '#shared/model/files/model-settings';

export interface Wanted {
  name: string;
  unit?: string | null;
  sensor?: Sensor;
}

export interface Match {
  channel: Channel;
  by: 'choice' | 'name' | 'sensor' | 'quantity';
}

const plain = (name: string): string => name.toLowerCase().replace(/[\s_-]+/g, '');
const only = <T>(items: T[]): T | undefined => (items.length === 1 ? items[0] : undefined);

export function matchByName({ name, sensor }: Wanted, channels: readonly Channel[]): Match | null {
  const named =
    channels.find((channel) => channel.name === name) ??
    only(channels.filter((channel) => plain(channel.name) === plain(name)));
  if (named) return { channel: named, by: 'name' };
  const meaning = sensor && sensorMeaning(sensor);
  const sensed = only(
    channels.filter(
      ({ quantity, axis }) => quantity === meaning?.quantity && axis === meaning.axis,
    ),
  );
  return sensed ? { channel: sensed, by: 'sensor' } : null;
}

/** Only ever a suggestion: the one free column that measures the same quantity. */
export function matchByQuantity({ unit }: Wanted, free: readonly Channel[]): Match | null {
  const quantity = parseUnit(unit ?? '')?.quantity;
  const channel = only(
    free.filter((each) => each.quantity === quantity && !each.name.startsWith('true_')),
  );
  return channel ? { channel, by: 'quantity' } : null;
}

/** To the model's unit where both units are known; otherwise the numbers are taken as they are. */
export function conversionTo({ name, unit }: Wanted, channel: Channel): Conversion {
  const from = parseUnit(channel.unit ?? '', channel.quantity);
  const to = parseUnit(unit ?? '', channel.quantity);
  if (!from || !to) return toStated(channel);
  if (from.quantity !== to.quantity) {
    const kind = QUANTITIES[from.quantity].label.toLowerCase();
    throw new InputError(
      'wrongQuantity',
      `"${name}" is in ${formatUnit(to.symbol)}, but the column "${channel.name}" holds ${kind} in ${formatUnit(from.symbol)}.`,
      [{ set: 'map', of: [name] }],
    );
  }
  if (from.symbol === to.symbol) return toStated(channel);
  const { factor, offset } = toSi(channel);
  return { unit: to.symbol, factor: factor / to.factor, offset: (offset - to.offset) / to.factor };
}
