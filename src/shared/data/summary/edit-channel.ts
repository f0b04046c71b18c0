import { parseUnit } from '#shared/base/units/units';
import type { ChannelSettings, ReadSettings } from '../meaning/settings';
import type { ChannelSummary } from './summary';

/**
 * The settings after a user's edit of one channel. A unit or a scale also goes to the other axes
 * of the same sensor, where they had the same one.
 */
export function editChannel(
  settings: ReadSettings,
  all: readonly ChannelSummary[],
  edited: ChannelSummary,
  change: ChannelSettings,
): ReadSettings {
  const channels = { ...settings.channels };
  const shared = 'unit' in change ? 'statedUnit' : 'scale' in change ? 'scale' : null;
  const alike = all.filter(
    (other) => other.axis && other.quantity && other.quantity === edited.quantity,
  );
  // With a second sensor of the same kind, which axes belong together is not known.
  const oneSensor = edited.axis && new Set(alike.map(({ axis }) => axis)).size === alike.length;
  const siblings = shared && oneSensor ? alike.filter((c) => c[shared] === edited[shared]) : [];
  // A known unit decides the quantity, so one that contradicts the chosen quantity has to go.
  const unit = parseUnit(edited.statedUnit ?? '', change.quantity);
  const contradicts = 'quantity' in change && unit && unit.quantity !== change.quantity;
  for (const { column } of [edited, ...siblings]) {
    channels[column - 1] = {
      ...channels[column - 1],
      ...change,
      ...(contradicts && { unit: null }),
    };
  }
  return { ...settings, channels };
}
