/** `npm run bench [-- PART...]`: ratios of speed, each measured within one run. Needs Python with NumPy. */
import { cpus } from 'node:os';
import { allan, scaling } from './speed/allan';
import { kf, nonlinear, pf } from './speed/filters';
import { PYTHON, timed } from './speed/measure';
import { start, zoom } from './speed/response';

const PARTS = { start, allan, zoom, kf, nonlinear, pf, scaling };

const asked = process.argv.slice(2);
if (asked.some((name) => !(name in PARTS)))
  throw new Error(`The parts are ${Object.keys(PARTS).join(', ')}.`);
const numpy = timed(PYTHON, '-c', 'import numpy; print(numpy.__version__)').stdout.trim();
console.log(
  `${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}, NumPy ${numpy}\n`,
);
for (const [name, part] of Object.entries(PARTS))
  if (asked.length === 0 || asked.includes(name)) await part();
