import type { Exporter } from './exporter';
import { json } from './json';
import { kalibr } from './kalibr';

export const EXPORTERS = { kalibr, json } satisfies Record<string, Exporter>;

export type ExportFormat = keyof typeof EXPORTERS;
export const EXPORT_FORMATS = Object.keys(EXPORTERS) as [ExportFormat, ...ExportFormat[]];
