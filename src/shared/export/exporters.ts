import { c } from './c';
import type { Exporter } from './exporter';
import { json } from './json';
import { kalibr } from './kalibr';
import { matlab } from './matlab';
import { openvins } from './openvins';
import { orbslam3 } from './orbslam3';
import { python } from './python';
import { report } from './report';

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
