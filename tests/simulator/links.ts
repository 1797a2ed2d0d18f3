// The links of the simulator: a profile for each, and a stand-in that speaks its bytes with no code of the rig's.
const OUTPUT = 'go: { direction: to-device, coil: 0, safe: false }';
const modbus = (type, pollMs, address) => ({
  cycleMs: pollMs,
  isPolled: true,
  link: `type: ${type}, host: 127.0.0.1, port: 1, poll: ${pollMs} ms`,
  signals: `${OUTPUT}, a: { direction: from-device, input-register: 0, type: float32 }, b: { direction: from-device, input-register: ${address}, type: float32 }`,
  serve: (device) => serveModbus(device, type === 'modbus-tcp'),
});

const COUNTER = '{ name: n, bytes: 1, sequence: true }';
const VALUES = '{ name: a, bytes: 4, type: float }, { name: b, bytes: 4, type: float }';
const FIELDS = 'go: { field: go, safe: false }, a: { field: a }, b: { field: b }';
const binary = (cycleMs, telegrams, serve) => ({
  cycleMs,
  hasCounter: true,
  link: `type: tcp, host: 127.0.0.1, port: 1, telegrams: { ${telegrams}, order: { direction: to-device, fields: [{ name: go, bytes: 1, type: boolean }] } }`,
  signals: FIELDS,
  serve,
});
const layout = (code, keys, values) =>
  `{ direction: from-device, ${keys}, fields: [{ bytes: 1, constant: ${code} }, ${COUNTER}, ${values ? `${values}, ` : ''}{ crc: SUM-8 }] }`;
const cyclic = (cycleMs) =>
  binary(cycleMs, `status: ${layout(0x53, `every: ${cycleMs} ms`, VALUES)}`, (device) => {
    device.every(() => device.sendCounted('status', (n) => summed(0x53, n, ...floats(device))));
    return (bytes) => device.hearOrder(bytes.at(-1));
  });

export const LINKS = {
  'modbus-tcp': modbus('modbus-tcp', 20, 2),
  'modbus-rtu': modbus('modbus-rtu-over-tcp', 20, 10),
  'slow-modbus': modbus('modbus-tcp', 500, 10),
  cyclic: cyclic(50),
  'slow-cyclic': cyclic(500),
  'on-change': binary(
    50,
    `beat: ${layout(0x48, 'every: 50 ms')}, state: ${layout(0x4c, 'heartbeat: beat', VALUES)}`,
    (device) => {
      device.every(() => device.sendCounted('beat', (n) => summed(0x48, n)));
      device.onChange(() => device.sendCounted('state', (n) => summed(0x4c, n, ...floats(device))));
      return (bytes) => device.hearOrder(bytes.at(-1));
    },
  ),
  polled: {
    cycleMs: 50,
    isPolled: true,
    link: `type: tcp, host: 127.0.0.1, port: 1, telegrams: { order: { direction: to-device, text: 'GO {go}', fields: [{ name: go, type: boolean }] }, ${['a', 'b'].map((name) => `ask-${name}: { direction: to-device, text: '${name}?', every: 50 ms, reply: is-${name} }, is-${name}: { direction: from-device, text: '{${name}}' }`)} }`,
    signals: FIELDS,
    serve: (device) => (bytes) => {
      const line = String(bytes).trim();
      if (line.startsWith('GO')) return device.hearOrder(Number(line.at(-1)));
      const value = device.reading(line[0]);
      device.reply(Buffer.from(`${Number.isNaN(value) ? device.noValueText : value}\n`));
    },
  },
  can: {
    cycleMs: 20,
    hasCounter: true,
    link: `type: slcan, path: /dev/null, telegrams: { order: { id: 0x100, direction: to-device, fields: [{ name: go, bytes: 1, type: boolean }] }, status: { id: 0x200, direction: from-device, every: 20 ms, fields: [${COUNTER}, { name: a, bytes: 1 }, { name: b, bytes: 1 }] } }`,
    signals: FIELDS,
    serve(device) {
      const hex = (n) => Buffer.of(n, device.truth('a'), device.truth('b')).toString('hex');
      device.every(() => device.sendCounted('status', (n) => Buffer.from(`t2003${hex(n)}\r`)));
      return (bytes) => {
        for (const line of String(bytes).split('\r').slice(0, -1)) {
          const isRefused =
            line === 'C' || (line.startsWith('t') && device.hearOrder(Number(line.at(-1))) === false);
          device.adapterSays(Buffer.from(isRefused ? '\x07' : '\r'));
        }
      };
    },
  },
};

function floats(device) {
  const bytes = Buffer.alloc(8);
  ['a', 'b'].forEach((name, index) => bytes.writeFloatBE(device.reading(name), 4 * index));
  return bytes;
}

const summed = (...bytes) => Buffer.of(...bytes, bytes.reduce((sum, byte) => sum + byte) % 256);

function withCrc(message) {
  let crc = 0xffff;
  for (const byte of message) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
  }
  return Buffer.of(...message, crc & 255, crc >> 8);
}

function serveModbus(device, isTcp) {
  return (frame) => {
    const request = isTcp ? frame.subarray(6) : frame.subarray(0, -2);
    const [unit, code, , address, high, count] = request;
    // On RTU a refusal is a device that is deaf to the write, behind an adapter that echoes.
    if (!isTcp && device.refuses) device.adapterSays(frame);
    let reply;
    if (code === 5) {
      const isRefused = device.hearOrder(high) === false;
      if (isRefused && !isTcp) return;
      reply = isRefused ? Buffer.of(unit, 0x85, 4) : request;
    } else {
      const data =
        code === 1
          ? [0]
          : floats(device)
              .subarray(address === 0 ? 0 : 4)
              .subarray(0, 2 * count);
      reply = Buffer.of(unit, code, data.length, ...data);
    }
    device.reply(isTcp ? Buffer.of(frame[0], frame[1], 0, 0, 0, reply.length, ...reply) : withCrc(reply));
  };
}
