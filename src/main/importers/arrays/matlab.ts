import { about } from '#shared/base/problems/input-error';
import type { Importer } from '../importer';
import { arrayTable, readWhole } from './array-table';
import { parseMat } from './mat-file';

export const MATLAB_MEND = 'Save a table with writetable, or its columns as variables.';

export const read: Importer = async (path, options) => {
  const bytes = await readWhole(path, options.name);
  return arrayTable(
    about(options.name, () => parseMat(bytes)),
    'MATLAB',
    MATLAB_MEND,
    options,
  );
};
