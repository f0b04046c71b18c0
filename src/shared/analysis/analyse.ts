import { calibrateAccelerometer } from '../calibration/accelerometer';
import { calibrateCurve } from '../calibration/curve';
import { calibrateFlex } from '../calibration/flex';
import { calibrateGyroscope } from '../calibration/gyroscope';
import { calibrateMagnetometer } from '../calibration/magnetometer';
import { rezeroFlex } from '../calibration/rezero';
import { calibrateThermal } from '../calibration/thermal';
import { InputError } from '../errors/input-error';
import { identifyDrive } from '../identification/drive';
import { withEvidence } from '../profile/evidence';
import { frequencyResponse } from '../response/bode';
import type { Analysis, Given } from './analysis';
import type { AnalysisRequest, Method, OptionsOf } from './requests';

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
    throw new InputError('Choose the data to analyse.');
  const analysis = ANALYSES[request.method](given, request as never);
  const ofReading = runs.flatMap(({ dataset, origin }) =>
    dataset.warnings.map((warning) => (runs.length > 1 ? `${origin.name}: ${warning}` : warning)),
  );
  return {
    ...analysis,
    stored: withEvidence(analysis.stored, analysis),
    warnings: [...ofReading, ...analysis.warnings],
  };
}
