/** A table from the equally long arrays of a MAT-file. */
import { readFile, stat } from 'node:fs/promises';
import { formatBytes, formatCount } from '#shared/base/format';
import { maxBy, sum } from '#shared/base/numerics/statistics';
import { about, InputError } from '#shared/base/problems/input-error';
import { warning } from '#shared/base/problems/problem';
import { AXES } from '#shared/base/units/quantities';
import { columnMeaning } from '#shared/data/meaning/column-header';
import { choose, ChoiceError, quoted } from '#shared/data/table/choice';
import { checkSize, LIMITS } from '#shared/data/table/limits';
import { statedRate } from '#shared/data/text/delimited-header';
import { withChoice, type Importer } from '../importer';
import { integerColumn, tableOf, type NumberColumn } from '../number-columns';
import { parseMat, type MatArray } from './mat-file';

/** Samples run along the longer side. */
const rowsOf = ({ dimensions }: MatArray): number => Math.max(...dimensions);
const widthOf = (array: MatArray): number => array.values.length / rowsOf(array);

function columnsOf(array: MatArray, name: string): NumberColumn[] {
  const [rows, width] = [rowsOf(array), widthOf(array)];
  const [rowStep, columnStep] = array.dimensions[0] === rows ? [1, rows] : [width, 1];
  const triad = width === 3 && columnMeaning(`${name}_x`, 0).quantity !== null;
  return Array.from({ length: width }, (_, column) => {
    const header = width === 1 ? name : `${name}_${triad ? AXES[column] : column + 1}`;
    const at = (_: unknown, row: number): number | bigint =>
      array.values[row * rowStep + column * columnStep];
    if (typeof array.values[0] === 'bigint')
      return integerColumn(header, Array.from({ length: rows }, at) as bigint[]);
    const values = new Float64Array(rows).map((_, row) => at(_, row) as number);
    return { header, kind: 'number', values };
  });
}

/** Fields of one struct go by their own names. */
function shortNames(names: string[]): string[] {
  const prefix = /^[^.]+\./.exec(names[0])?.[0];
  const shared = prefix && names.every((name) => name.startsWith(prefix));
  return shared ? shortNames(names.map((name) => name.slice(prefix.length))) : names;
}

export const read: Importer = async (path, options) => {
  const { name } = options;
  if ((await stat(path)).size > LIMITS.wholeFileBytes)
    throw new InputError(
      'limit',
      `${name} is larger than ${formatBytes(LIMITS.wholeFileBytes)}. Split it.`,
    );
  const bytes = await readFile(path);
  const { arrays, unread } = about(name, () => parseMat(bytes));
  const tabular = arrays.filter(({ dimensions }) => [1, 2].includes(dimensions.length));
  const others = [
    ...unread,
    ...arrays.flatMap((each) => (each.dimensions.length > 2 ? each.name : [])),
  ];
  const advice =
    `Only real vectors and matrices are read, which leaves out ${quoted(others)}. ` +
    'Save a table with writetable, or its columns as variables.';
  const longest = maxBy(tabular, rowsOf);
  if (!longest)
    throw new InputError(
      'noRows',
      `${name} holds no vector of numbers. ${others.length > 0 ? advice : ''}`.trim(),
    );

  const namesOf = (some: MatArray[]): string[] => some.map((array) => array.name);
  const usual = tabular.filter((array) => rowsOf(array) === rowsOf(longest));
  const choice = choose(name, 'variable', namesOf(tabular), options.parts, namesOf(usual));
  const taken = choice.taken.flatMap((each) => tabular.find((array) => array.name === each) ?? []);
  if (taken.some((array) => rowsOf(array) !== rowsOf(taken[0]))) {
    const lengths = taken.map(
      (array) => `"${array.name}" has ${formatCount(rowsOf(array), 'row')}`,
    );
    throw new ChoiceError(`In ${name}, ${lengths.join(', ')}. They must be equally long`, choice);
  }
  about(name, () => checkSize(rowsOf(taken[0]), sum(taken.map(widthOf))));
  const headers = shortNames(choice.taken);
  // A rate counts only beside the arrays or above them, and the nearest first.
  const structOf = (array: MatArray): string => array.name.replace(/[^.]*$/, '');
  const scalars = arrays
    .filter(
      (array) =>
        array.dimensions.length === 0 &&
        taken.every((each) => each.name.startsWith(structOf(array))),
    )
    .sort((a, b) => structOf(b).length - structOf(a).length)
    .map((array) => `${array.name.slice(structOf(array).length)} = ${array.values[0]}`);
  // A lone matrix has no column names, like a text file with no header.
  const lone = taken.length === 1 && widthOf(taken[0]) > 3;
  const columns = taken.flatMap((array, i) => columnsOf(array, headers[i]));
  const table = tableOf(
    lone ? columns.map((column) => ({ ...column, header: '' })) : columns,
    'MATLAB',
    others.length > 0 ? [warning('columnLeftOut', advice)] : [],
    statedRate(scalars),
  );
  return withChoice(table, choice, options);
};
