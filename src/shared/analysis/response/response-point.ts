/** The output over the input at one frequency. */
export interface ResponsePoint {
  frequencyHz: number;
  gain: number;
  /** In rad; null where the input's timing is unknown. */
  phase: number | null;
  /** The standard error of the gain's logarithm, and of the phase. */
  error: number;
  coherence: number;
  /** Null for a chirp, whose harmonics fall on its other frequencies. */
  distortion: number | null;
}
