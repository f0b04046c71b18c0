import type { Capture } from '#shared/data/recording-manifest';

export interface ByteListener {
  onData(bytes: Buffer): void;
  /** The device has gone. No more data will come. */
  onLost(reason: string): void;
  /** The device has gone, and is being waited for. */
  onAway(reason: string): void;
  onBack(): void;
}

/** An open device. */
export interface ByteSource {
  capture: Capture;
  listen(listener: ByteListener): void;
  send(line: string): void;
  close(): Promise<void>;
}
