// The devices in `peers/`, each started, with its link and signals for a profile.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile, folder, start } from './programs.js';
import { range } from './statistics.js';

const HOST = '127.0.0.1';

/** It says `U.answer` only when asked, so nothing but the rig's own watch bounds when it did. */
export async function udpResponder() {
  const timesFile = join(folder, 'responder-times');
  const port = Number(await start(compile('responder'), [timesFile]).line());
  const telegram = (name, direction) => ({ direction, fields: [{ name, bytes: 4 }] });
  const telegrams = { ask: telegram('question', 'to-device'), tell: telegram('answer', 'from-device') };
  return {
    name: 'U',
    link: { type: 'udp', host: HOST, port, telegrams },
    signals: { question: { field: 'question', safe: 0 }, answer: { field: 'answer' } },
    timesFile,
  };
}

export const BLOCKS = { addresses: [0, 100, 200, 300], registers: 10 };
export const REGISTERS = BLOCKS.addresses.flatMap((first) => range(BLOCKS.registers).map((n) => first + n));

/** `M.r100` is the input register 100, which holds at least 100. */
export async function modbusServer(settings) {
  const port = Number(await start(compile('modbus-server', 'modbus')).line());
  return {
    name: 'M',
    link: { type: 'modbus-tcp', host: HOST, port, ...settings },
    signals: Object.fromEntries(
      REGISTERS.map((address) => [`r${address}`, { direction: 'from-device', 'input-register': address }]),
    ),
  };
}

export const MESSAGES = 20;

/** Each signal of a message: how the DBC file has it, and its value in the frame of a number. */
export const CAN_SIGNALS = {
  number: { dbc: '7|32@0+ (1,0) [0|0] ""', at: (number) => number },
  current: { dbc: '39|16@0- (0.25,0) [0|0] "A"', at: (number) => (number % 4000) / 4 },
  heat: { dbc: '48|8@1+ (1,-40) [0|0] ""', at: (number) => (number % 200) - 40 },
  state: { dbc: '56|8@1+ (1,0) [0|0] ""', at: (number) => number % 251 },
};

/** `C.heat3` is that signal of the fourth message. `sentS` waits for the last frame, and gives their time. */
export async function canBus(rate, frames, settings) {
  const bus = start(compile('can-bus'), [rate, MESSAGES, frames]);
  const dbc = join(folder, 'bus.dbc');
  const messages = range(MESSAGES).flatMap((index) => [
    `BO_ ${0x100 + index} M${index}: 8 Device`,
    ...Object.entries(CAN_SIGNALS).map(([name, { dbc }]) => ` SG_ ${name}${index} : ${dbc} Rig`),
  ]);
  writeFileSync(dbc, `VERSION ""\nBU_: Rig Device\n${messages.join('\n')}\n`);
  const names = range(MESSAGES).flatMap((index) => Object.keys(CAN_SIGNALS).map((name) => name + index));
  const every = `${(1000 * MESSAGES) / rate} ms`;
  return {
    name: 'C',
    link: {
      type: 'slcan',
      path: await bus.line(),
      baud: 3_000_000,
      bitrate: 1_000_000,
      dbc,
      messages: Object.fromEntries(range(MESSAGES).map((index) => [`M${index}`, { every }])),
      ...settings,
    },
    signals: Object.fromEntries(names.map((field) => [field, { direction: 'from-device', field }])),
    sentS: async () => Number(await bus.line()),
  };
}
