import type { Problem } from '#shared/base/problems/problem';
import type { Axis, Quantity } from '#shared/base/units/quantities';
import type { DataChecks } from '../checks/check-data';
import type { NoiseDetails } from './details/details';
import type { NoiseMeasurement } from './measure-noise';

export interface ChannelNoise extends NoiseMeasurement {
  name: string;
  quantity: Quantity | null;
  axis: Axis | null;
  /** SI where the channel's unit is known. */
  unit: string | null;
  rateHz: number;
  details?: NoiseDetails;
}

export interface NoiseAnalysis extends DataChecks {
  rows: number;
  rateHz: number;
  durationS: number;
  channels: ChannelNoise[];
  problems: Problem[];
}
