import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const succeeds = (args, input?) => (path) => spawnSync(path, args, { input }).status === 0;

const AVR = { debian: 'gcc-avr avr-libc' };

/** Each system tool, with its Debian packages. Where being there is not enough, `works` tries it. */
const TOOLS = {
  browser: {
    label: 'a Chromium-family browser',
    debian: 'chromium',
    names: [
      'chromium',
      'chromium-browser',
      'google-chrome',
      'microsoft-edge',
      '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
      'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
    ],
  },
  socat: { debian: 'socat' },
  gcc: { debian: 'gcc libc6-dev', works: succeeds(['-E', '-xc', '-'], '#include <math.h>') },
  'avr-gcc': { ...AVR, works: succeeds(['-E', '-xc', '-'], '#include <math.h>') },
  'avr-g++': { ...AVR, works: succeeds(['-E', '-xc++', '-'], '#include <math.h>') },
  'avr-ar': AVR,
  'avr-objcopy': AVR,
  'avr-size': AVR,
  arduino: {
    label: "Arduino's AVR core",
    debian: 'arduino-core-avr',
    names: ['/usr/share/arduino/hardware/arduino/avr'],
  },
  python3: { debian: 'python3', works: succeeds(['-c', 'pass']) },
  pyyaml: {
    label: 'Python with PyYAML',
    debian: 'python3-yaml',
    names: ['python3'],
    works: succeeds(['-c', 'import yaml']),
  },
  pyarrow: {
    label: 'Python with pyarrow',
    install: 'pip install pyarrow',
    names: ['python3'],
    works: succeeds(['-c', 'import pyarrow']),
  },
  'octave-cli': { debian: 'octave' },
  pdftotext: { debian: 'poppler-utils' },
  prlimit: { debian: 'util-linux' },
  setpriv: { debian: 'util-linux' },
};

const found = new Map();

function find(name) {
  const { names = [name], works = () => true } = TOOLS[name];
  const folders = ['', ...(process.env.PATH ?? '').split(delimiter)];
  if (!found.has(name)) {
    const paths = names.flatMap((each) => folders.map((folder) => join(folder, each)));
    found.set(
      name,
      paths.find((path) => existsSync(path) && works(path)),
    );
  }
  return found.get(name);
}

/** A system tool's path. Without it the test is skipped, or fails in CI. */
export function needTool(context, name) {
  const path = find(name);
  if (path) return path;
  const { label = name, debian, install = `sudo apt install ${debian}` } = TOOLS[name];
  const lack = `${label}: ${install}`;
  if (process.env.CI === 'true') throw new Error(`This test needs ${lack}`);
  return context.skip(lack);
}

/** The path of a file of public reference data, which is not part of the project. */
export function needData(context, file) {
  const folder = process.env.SENSORBENCH_REFERENCE_DATA;
  return folder
    ? join(folder, file)
    : context.skip('public reference data: name its folder in SENSORBENCH_REFERENCE_DATA');
}
