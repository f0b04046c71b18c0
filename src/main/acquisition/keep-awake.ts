import { spawn } from 'node:child_process';

/** ES_CONTINUOUS | ES_SYSTEM_REQUIRED, held until standard input ends. */
const WINDOWS_SCRIPT =
  "$d = '[DllImport(' + [char]34 + 'kernel32' + [char]34 + ')] public static extern uint SetThreadExecutionState(uint s);';" +
  '(Add-Type -Name Power -PassThru -MemberDefinition $d)::SetThreadExecutionState(2147483649);' +
  '[Console]::In.ReadToEnd()';

/** Each lasts as long as its standard input, so not even a killed recorder leaves one behind. */
const INHIBITORS: Partial<Record<NodeJS.Platform, string[]>> = {
  linux: ['systemd-inhibit', '--what=idle:sleep', '--who=Sensorbench', '--why=Recording', 'cat'],
  darwin: ['caffeinate', '-i', 'cat'],
  win32: ['powershell', '-NoProfile', '-NonInteractive', '-Command', WINDOWS_SCRIPT],
};

/** Asks the system not to sleep, where no Electron does. Returns what ends that. A refusal stops nothing. */
export function keepAwake(): () => void {
  const [command, ...args] = INHIBITORS[process.platform] ?? [];
  if (!command) return () => {};
  const child = spawn(command, args, { stdio: ['pipe', 'ignore', 'ignore'], windowsHide: true });
  child.on('error', () => {}).unref();
  child.stdin?.on('error', () => {});
  return () => void child.stdin?.destroy();
}
