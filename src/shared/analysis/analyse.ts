import { InputError } from '#shared/base/problems/input-error';
import { ofData } from '#shared/base/problems/problem';
import type { Analysis, Given } from './analysis';
import { calibrateCurve } from './calibration/curves/curve';
import { calibrateThermal } from './calibration/curves/thermal';
import { calibrateFlex } from './calibration/flex/flex';
import { rezeroFlex } from './calibration/flex/rezero';
import { calibrateAccelerometer } from './calibration/imu/accelerometer';
import { calibrateGyroscope } from './calibration/imu/gyroscope';
import { calibrateMagnetometer } from './calibration/imu/magnetometer';
import { identifyDrive } from './drive/drive';
import type { AnalysisRequest, Method, OptionsOf } from './requests';
import { frequencyResponse } from './response/bode';
import { withEvidence } from './with-evidence';

const ANALYSES: { [Name in Method]: (given: Given, options: OptionsOf<Name>) => Analysis } = {
  curve: calibrateCurve,
  flex: calibrateFlex,
  rezero: rezeroFlex,
  accel: calibrateAccelerometer,
  gyro: calibrateGyroscope,
  mag: calibrateMagnetometer,
  thermal: calibrateThermal,
  bode: frequencyResponse,
  drive: identifyDrive,
};

export function analyse(given: Given, request: AnalysisRequest): Analysis {
  const { runs } = given;
  if (runs.length === 0 && request.method !== 'drive')
    throw new InputError('noData', 'Choose the data to analyse.');
  const analysis = ANALYSES[request.method](given, request as never);
  const ofReading = runs.flatMap(({ dataset, origin }) =>
    dataset.problems.map((problem) => (runs.length > 1 ? ofData(origin.name, problem) : problem)),
  );
  return {
    ...analysis,
    stored: withEvidence(analysis.stored, analysis),
    problems: [...ofReading, ...analysis.problems],
  };
}
