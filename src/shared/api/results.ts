import type { Problem } from '#shared/base/problems/problem';
import type { Envelope } from '#shared/data/dataset/envelope';
import type { Summary } from '#shared/data/summary/summary';
import type { SavedPreset } from '#shared/data/devices/presets/preset';
import type { ReadSettings } from '#shared/data/meaning/settings';
import type { Capture } from '#shared/data/recording-manifest';
import type { Choice } from '#shared/data/table/choice';
import type { Marker } from '#shared/data/table/markers';
import type { Rejected } from '#shared/data/table/raw-table';
import type { TextOptions } from '#shared/data/text/line-format';
import type { Profile } from '#shared/profile/profile';

export interface PortInfo {
  path: string;
  manufacturer: string | null;
  serialNumber: string | null;
  vendorId: string | null;
  productId: string | null;
}

export interface PortList {
  ports: PortInfo[];
  problems: Problem[];
}

export interface PortStatus {
  capture: Capture;
  /** False while an unplugged device is waited for. */
  connected: boolean;
  rows: number;
  rateHz: number | null;
  /** The end of what was received, for the console. */
  newestText: string;
}

export interface RecorderStatus {
  id: string;
  name: string;
  capture: Capture;
  running: boolean;
  ports: PortStatus[];
  /** Why it stopped by itself, if that was a fault. */
  fault: string | null;
  /** What seems to be wrong with the stream, and what to try. */
  hint: string | null;
  elapsedS: number;
  durationS: number | null;
  rows: number;
  bytesReceived: number;
  bytesOnDisk: number;
  gaps: number;
  rejected: Rejected;
  settings: ReadSettings;
  markers: number;
  /** Why a preset, or the names and units that were asked for, do not fit the stream. */
  unapplied: string | null;
  /** Those two as data. */
  problems: Problem[];
  /** The newest samples; null until the format is known. */
  recent: { summary: Summary; envelope: Envelope; clipped: string[] } | null;
}

export interface RecordingEntry {
  id: string;
  name: string;
  notes: string;
  createdAt: string;
  capture: Capture | null;
  state: 'recording' | 'closed' | 'interrupted' | 'unreadable';
  /** Why it is unreadable. */
  problem: string | null;
  rows: number;
  durationS: number | null;
  settings: ReadSettings;
  markers: Marker[];
  /** How each port's raw bytes were parsed. Empty where there are none. */
  textOptions: TextOptions[];
  bytes: number;
}

export interface OpenedRecording {
  summary: Summary;
  settings: ReadSettings;
  folder: string;
}

export interface ImportPreview {
  /** The first lines as they are written. */
  lines: string[];
  /** Null where they could not be read, with the reason as text in `problem` and as data in `refusal`. */
  summary: Summary | null;
  problem: string | null;
  refusal: Problem | null;
  /** The first rows as they were read, one list for each channel. */
  head: Envelope | null;
  /** The summary covers only the start of the file. */
  partial: boolean;
  choice: Choice | null;
}

export type ProfileEntry = { id: string; builtIn: boolean } & (
  { profile: Profile; problem: null } | { profile: null; problem: string }
);

export interface PresetEntry {
  id: string;
  preset: SavedPreset | null;
  problem: string | null;
}

/** A file that waits in the service, on its way in or out. */
export interface StagedFile {
  id: string;
  name: string;
}
