import level from '../../../resources/models/level.yaml?raw';
import tiltAxis from '../../../resources/models/tilt-axis.yaml?raw';
import tilt from '../../../resources/models/tilt.yaml?raw';
import pendulum from '../../../resources/models/pendulum.yaml?raw';

/** The text of each built-in model, in the order that they are offered. */
export const BUILT_IN_MODELS = new Map([
  ['tilt-axis', tiltAxis],
  ['tilt', tilt],
  ['level', level],
  ['pendulum', pendulum],
]);
