/** HDF5, which is also what MATLAB writes with -v7.3. */
// The build for browsers has a file system of its own, so a link within a file reaches no other.
import h5wasm, { Dataset, Group } from 'h5wasm';
import { about, InputError } from '#shared/base/problems/input-error';
import { checkSize } from '#shared/data/table/limits';
import type { Importer } from '../importer';
import {
  arrayTable,
  DEEPEST,
  MOST_ARRAYS,
  readWhole,
  type ArrayFile,
  type NamedArray,
} from './array-table';
import { MATLAB_MEND } from './matlab';

const NUMERIC_CLASS = /^(?:double|single|logical|u?int\d+)$/;
/** HDF5's classes of integers and of floats. */
const NUMERIC_TYPES = [0, 1];

const classOf = ({ attrs }: Dataset | Group): string => String(attrs.MATLAB_class?.value ?? '');

/** Its values are unpacked only if it is chosen. */
function arrayOf(dataset: Dataset, name: string, matlab: boolean): NamedArray {
  const shape = (dataset.shape ?? []).filter((length) => length !== 1);
  let values: NamedArray['values'] | undefined;
  return {
    name,
    // MATLAB stores each array's transpose.
    dimensions: matlab ? shape.toReversed() : shape,
    byRows: !matlab,
    get values() {
      const rows = Math.max(1, ...shape);
      checkSize(rows, shape.reduce((all, length) => all * length, 1) / rows);
      const read = values ?? dataset.value;
      return (values = ArrayBuffer.isView(read) ? (read as Float64Array) : [Number(read)]);
    },
  };
}

function gather(
  group: Group,
  path: string[],
  matlab: boolean,
  found: ArrayFile & { seen: number },
): void {
  for (const key of group.keys().filter((each) => !each.startsWith('#'))) {
    if (++found.seen > MOST_ARRAYS)
      throw new InputError(
        'limit',
        'There are more than 10,000 variables. Save those that you need.',
      );
    const [entity, name] = [group.get(key), [...path, key].join('.')];
    if (entity instanceof Group && path.length < DEEPEST && !entity.attrs.MATLAB_sparse) {
      gather(entity, [...path, key], matlab, found);
    } else if (entity instanceof Dataset) {
      const own = classOf(entity);
      if (own === 'char' || entity.attrs.MATLAB_empty || entity.shape?.includes(0)) continue;
      const numeric =
        NUMERIC_TYPES.includes(entity.metadata.type) && (!own || NUMERIC_CLASS.test(own));
      if (numeric && entity.metadata.littleEndian) found.arrays.push(arrayOf(entity, name, matlab));
      else found.unread.push(name);
    } else found.unread.push(name);
  }
}

let opened = 0;

export const read: Importer = async (path, options) => {
  const bytes = await readWhole(path, options.name);
  const matlab = bytes.toString('latin1', 0, 6) === 'MATLAB';
  const library = await h5wasm.ready;
  library.activate_throwing_error_handler();
  const inner = `/${opened++}.h5`;
  library.FS.writeFile(inner, bytes, { canOwn: true } as object);
  try {
    const file = new h5wasm.File(inner, 'r');
    try {
      const found = { arrays: [], unread: [], seen: 0 };
      about(options.name, () => gather(file, [], matlab, found));
      return matlab
        ? arrayTable(found, 'MATLAB v7.3', MATLAB_MEND, options)
        : arrayTable(found, 'HDF5', 'Save its columns as arrays, or as CSV.', options);
    } finally {
      file.close();
    }
  } finally {
    library.FS.unlink(inner);
  }
};
