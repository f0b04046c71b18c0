import type { Remedy } from '#shared/base/problems/remedy';
import { QUANTITIES, type Quantity } from '#shared/base/units/quantities';
import type { ColumnMeaning } from './column-header';

type Described = Pick<ColumnMeaning, 'name' | 'quantity'>;

/** One for the columns of each quantity, with the units that suit it. */
export function unitRemedies(columns: readonly Described[], known?: Quantity): Remedy[] {
  const quantityOf = ({ quantity }: Described): Quantity | null => known ?? quantity;
  return [...new Set(columns.map(quantityOf))].map((quantity) => ({
    set: 'unit',
    of: [
      ...new Set(columns.filter((each) => quantityOf(each) === quantity).map(({ name }) => name)),
    ],
    ...(quantity && { choices: [...QUANTITIES[quantity].offered] }),
  }));
}
