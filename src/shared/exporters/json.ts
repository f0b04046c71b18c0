import type { Exporter } from './exporter';

export const json: Exporter = {
  label: 'Sensorbench profile (JSON)',
  extension: 'json',
  options: [],
  write: (profile) => ({ text: `${JSON.stringify(profile, null, 2)}\n`, warnings: [] }),
};
