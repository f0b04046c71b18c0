/**
 * WitMotion's serial frames: 0x55, a type, four 16-bit values and the sum of those bytes. Values span
 * ±16 g, ±2000 deg/s and ±180°. What a count of the field is worth differs between models.
 */

const axes = (stem: string, unit: string, range: number): string =>
  [...'xyz'].map((axis) => `${stem}${axis}(${unit}):i16*${range}/32768`).join(' ');
const ANGLES = ['roll', 'pitch', 'yaw'].map((name) => `${name}(deg):i16*180/32768`).join(' ');
const frame = (type: string, fields = '_:u32 _:u32'): string => `55${type} le ${fields} sum8+sync`;

const LAYOUT = [
  frame('50'),
  frame('51', `${axes('a', 'g', 16)} temperature(degC):i16*0.01`),
  frame('52', `${axes('g', 'deg/s', 2000)} _:i16`),
  frame('53', `${ANGLES} _:i16`),
  frame('54', 'mx:i16 my:i16 mz:i16 _:i16'),
  frame('55'),
  frame('56', 'pressure(Pa):i32 height(cm):i32'),
  frame('57'),
  frame('58'),
  frame('59', [...'wxyz'].map((part) => `q${part}:i16*1/32768`).join(' ')),
  frame('5A'),
].join(' | ');

/** Their Bluetooth LE models send all three in one frame, with no checksum. */
const BLUETOOTH_LAYOUT = `5561 le ${axes('a', 'g', 16)} ${axes('g', 'deg/s', 2000)} ${ANGLES}`;

/** Layouts that have a name, and are recognised from their bytes. */
export const NAMED_FRAMES = new Map([
  ['witmotion', LAYOUT],
  ['witmotion-ble', BLUETOOTH_LAYOUT],
]);
