/** The groups of diagnostic plots. */
export const PANELS = [
  'Estimates',
  'Errors',
  'Innovations',
  'Consistency',
  'Uncertainty',
  'Gain',
] as const;
export type Panel = (typeof PANELS)[number];
