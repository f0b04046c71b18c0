import type { Exporter } from './exporter';
import { c } from './parameters/c';
import { json } from './parameters/json';
import { kalibr } from './parameters/kalibr';
import { matlab } from './parameters/matlab';
import { openvins } from './parameters/openvins';
import { orbslam3 } from './parameters/orbslam3';
import { python } from './parameters/python';
import { report } from './report/report';

export const EXPORTERS = {
  kalibr,
  openvins,
  orbslam3,
  matlab,
  c,
  python,
  json,
  report,
} satisfies Record<string, Exporter>;

export type ExportFormat = keyof typeof EXPORTERS;
export const EXPORT_FORMATS = Object.keys(EXPORTERS) as [ExportFormat, ...ExportFormat[]];
