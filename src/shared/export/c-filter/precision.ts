export const PRECISIONS = ['double', 'float'] as const;
export type Precision = (typeof PRECISIONS)[number];
