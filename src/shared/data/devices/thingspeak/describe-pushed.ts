import { formatCount } from '#shared/base/format';
import type { Pushed } from './settings';

export function describePushed({ stored, fields }: Pushed): string {
  const places = fields.map((name, i) => `field ${i + 1} is ${name}`);
  return `Stored ${formatCount(stored, 'second')}: ${places.join(', ')}.`;
}
