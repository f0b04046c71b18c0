/** A simulated board, which prints the same text as a real one would. */
export interface SimulatedDevice {
  header: string;
  rateHz: number;
  /** What it prints in its next period. */
  next(): string;
  /** A line that is sent to it. */
  command?(line: string): void;
}
