import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const BROWSERS = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'microsoft-edge',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

function find(names) {
  const folders = ['', ...(process.env.PATH ?? '').split(delimiter)];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

function skip(context, reason) {
  console.warn(`Skipped "${context.task.name}": ${reason}.`);
  context.skip(reason);
}

/** A system tool's path. Without it the test is skipped, or fails in CI. */
export function needTool(context, ...names) {
  const path = find(names);
  if (path) return path;
  if (process.env.CI === 'true') throw new Error(`${names[0]} is not installed.`);
  return skip(context, `${names[0]} is not installed`);
}

export const needBrowser = (context) => needTool(context, ...BROWSERS);

/** The path of a file of public reference data, which is not part of the project. */
export function needData(context, file) {
  const folder = process.env.SENSORBENCH_REFERENCE_DATA;
  return folder ? join(folder, file) : skip(context, 'SENSORBENCH_REFERENCE_DATA is not set');
}
