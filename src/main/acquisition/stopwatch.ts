import { uptime } from 'node:os';

/** The wall clock running ahead by this much is a sleep, or a clock that was set. */
const LEAP_S = 2;

/** Seconds since it was made, with any time that the computer slept, which the monotonic clock leaves out. */
export class Stopwatch {
  private readonly startedS = performance.now() / 1000;
  private wallLeadS = Date.now() / 1000 - this.startedS;
  private uptimeLeadS: number;
  private sleptS = 0;

  constructor(
    private readonly onWake: () => void,
    private readonly uptimeS: () => number = uptime,
  ) {
    this.uptimeLeadS = uptimeS() - this.startedS;
  }

  read(): number {
    const nowS = performance.now() / 1000;
    const leaped = Date.now() / 1000 - nowS - this.wallLeadS > LEAP_S;
    this.wallLeadS = Date.now() / 1000 - nowS;
    const missedS = leaped ? this.uptimeS() - nowS - this.uptimeLeadS : 0;
    if (missedS > LEAP_S) {
      this.uptimeLeadS += missedS;
      this.sleptS += missedS;
      this.onWake();
    }
    return nowS - this.startedS + this.sleptS;
  }
}
