import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as avr from 'avr8js';
import { ROOT, scratch } from './cli';
import { needTool } from './needs';

const HZ = 16e6;

/** The flash image of the bundled sketch, for an Uno. */
export function compileLogger(context) {
  const gcc = needTool(context, 'avr-gcc');
  const platform = needTool(context, 'arduino');
  const folders = [
    'cores/arduino',
    'variants/standard',
    'libraries/Wire/src',
    'libraries/Wire/src/utility',
  ].map((folder) => join(platform, folder));
  const cwd = scratch();
  const uno = ['-mmcu=atmega328p', '-Os', '-ffunction-sections', '-fdata-sections'];
  const defines = [
    `F_CPU=${HZ}L`,
    'ARDUINO=10807',
    'ARDUINO_ARCH_AVR',
    'DECIMAL_DIG=__DECIMAL_DIG__',
  ];
  const compile = (...args) =>
    execFileSync(
      gcc,
      [
        '-c',
        ...uno,
        ...defines.map((name) => `-D${name}`),
        ...folders.flatMap((folder) => ['-I', folder]),
        ...args,
      ],
      { cwd },
    );
  const ending = (suffix, where = folders) =>
    where.flatMap((folder) =>
      readdirSync(folder)
        .filter((name) => name.endsWith(suffix))
        .map((name) => join(folder, name)),
    );
  const cpp = ['-std=gnu++11', '-fno-exceptions', '-fno-threadsafe-statics'];
  compile('-w', ...ending('.c'));
  compile('-w', ...cpp, ...ending('.cpp'));
  // From an archive the linker takes only what is used, as the Arduino IDE has it do.
  execFileSync(needTool(context, 'avr-ar'), ['rcs', 'core.a', ...ending('.o', [cwd])], { cwd });
  const sketch = join(ROOT, 'resources/firmware/logger/logger.ino');
  compile(...cpp, '-Wall', '-Wextra', '-Werror', '-include', 'Arduino.h', '-x', 'c++', sketch);
  execFileSync(gcc, [...uno, '-Wl,--gc-sections', 'logger.o', 'core.a', '-lm', '-o', 'elf'], {
    cwd,
  });
  execFileSync(needTool(context, 'avr-objcopy'), ['-O', 'binary', 'elf', 'flash'], { cwd });
  return readFileSync(join(cwd, 'flash'));
}

/** An I²C device at 0x68 whose memory is `registers`. It answers while `present()` holds. */
function attachRegisters(twi, registers, present) {
  let at = null;
  twi.eventHandler = {
    start: () => twi.completeStart(),
    stop: () => twi.completeStop(),
    connectToSlave(address, write) {
      if (write) at = null;
      twi.completeConnect(address === 0x68 && present());
    },
    writeByte(value) {
      if (at === null) at = value;
      else registers[at++] = value;
      twi.completeWrite(true);
    },
    readByte: () => twi.completeRead(registers[at++]),
  };
}

export function simulatedUno(flash) {
  const program = new Uint8Array(32_768);
  program.set(flash);
  const cpu = new avr.CPU(new Uint16Array(program.buffer), 2048);
  new avr.AVRTimer(cpu, avr.timer0Config);
  const [portB, portD] = [avr.portBConfig, avr.portDConfig].map(
    (config) => new avr.AVRIOPort(cpu, config),
  );
  new avr.AVRTimer(cpu, avr.timer1Config);
  const usart = new avr.AVRUSART(cpu, avr.usart0Config, HZ);
  const board = {
    printed: '',
    registers: new Uint8Array(128),
    imuPresent: true,
    volts: new avr.AVRADC(cpu, avr.adcConfig).channelValues,
    motorOn: () => portB.pinState(1) === avr.PinState.High,
    setEncoder: (high) => portD.setPin(2, high),
    /** Calls `eachMillisecond` as it goes. */
    run(seconds, eachMillisecond = () => {}) {
      for (let ms = 0; ms < 1000 * seconds; ms++) {
        for (const end = cpu.cycles + HZ / 1000; cpu.cycles < end; cpu.tick())
          avr.avrInstruction(cpu);
        eachMillisecond();
      }
    },
    send(line) {
      for (const byte of Buffer.from(`${line}\n`)) {
        usart.writeByte(byte);
        board.run(0.005);
      }
    },
  };
  usart.onByteTransmit = (byte) => (board.printed += String.fromCharCode(byte));
  attachRegisters(new avr.AVRTWI(cpu, avr.twiConfig, HZ), board.registers, () => board.imuPresent);
  return board;
}
