import { parseDocument } from 'yaml';
import { InputError } from '#shared/base/problems/input-error';
import { parseVersioned } from '#shared/base/stored/versioned';
import { givenNoise } from './given-noise';
import { KALIBR_KEYS } from './noise/kalibr-keys';
import { newProfile, PROFILE_FORMAT, type Profile } from './profile';

const MOST_KALIBR_CHARACTERS = 100_000;

/** Kalibr's input has its keys at the top; its results and OpenVINS's have them under `imu0`. */
function kalibrProfile(text: string, fileName: string): Profile {
  // OpenCV's first line is not YAML.
  const document = parseDocument(text.replace(/^%YAML:.*/m, ''), { schema: 'failsafe' });
  const [error] = document.errors;
  if (error)
    throw new InputError(
      'damagedFile',
      `${fileName} is not valid YAML: ${error.message.split(/:?\n/)[0]}.`,
    );
  const figure = (key: string): number => {
    const written = document.getIn([key]) ?? document.getIn(['imu0', key]);
    const value = typeof written === 'string' ? Number(written) : NaN;
    if (value > 0 && value < Infinity) return value;
    throw new InputError(
      'damagedFile',
      written === undefined
        ? `${fileName} has no ${key}, which a Kalibr file needs.`
        : `In ${fileName}, ${key} must be a number above zero.`,
    );
  };
  const [gyro, accel] = [KALIBR_KEYS.gyroscope, KALIBR_KEYS.accelerometer].map((keys) => ({
    white: figure(keys.white),
    randomWalk: figure(keys.randomWalk),
  }));
  const name = fileName.replace(/^.*[\\/]/, '');
  const which = document.has('imu1') ? 'imu0 of ' : '';
  return {
    ...newProfile(name.replace(/\.ya?ml$/i, '')),
    noise: givenNoise(
      { gyro, accel },
      figure('update_rate'),
      `${which}the Kalibr file "${name}"`,
      null,
    ),
  };
}

/** One of ours, or a Kalibr IMU file. */
export function readProfile(text: string, fileName: string): Profile {
  const ofKalibr =
    text.length <= MOST_KALIBR_CHARACTERS &&
    /^[ \t]*(?:gyroscope|accelerometer)_\w+ *:/m.test(text.replace(/^\uFEFF/, ''));
  return ofKalibr ? kalibrProfile(text, fileName) : parseVersioned(text, fileName, PROFILE_FORMAT);
}
