// A link type whose emulated end is one train detection controller, with a section for each device on the link.
import { after, allPaths, datagramOf, defineLinkType, every, getLinkType, overPaths } from 'safeside';
import { Endpoint, FieldEnd, otherEnd, SciCodec } from 'safeside/protocols';
import { loadAllSystems } from '../../dist/rig/core/shipped-systems.js';
import { kinds } from '../../dist/rig/device/kinds.js';

await loadAllSystems();
const { medium, protocol } = getLinkType('rasta');
const kind = kinds.get('sci-section');
const sections = new Map();

// Each reference section counts its axles, and leaves the talking to the controller.
kind.reference = class extends kind.reference {
  start() {
    sections.set(this.pins, this);
    super.start();
  }
};

function serve(rig, send, timers, pins, isCrossed) {
  const settings = otherEnd(rig);
  const sci = new SciCodec(settings);
  const names = Object.keys(settings.controllers);
  const sectionOf = (name) => sections.get(pins.get(name));
  const isOff = () => names.some((name) => pins.get(name)?.isOnline === false);
  const status = [];
  const ends = names.map((element, index) => {
    const parties = { ...settings, protocol: 'SCI-TDS', element, controller: settings.controllers[element] };
    const section = {
      // A section that the scenario does not use is not emulated.
      status: () =>
        sectionOf(element)?.status() ?? [['occupancy', { state: 'disturbed', 'can-force': 'no' }]],
      obey(command) {
        for (const name of isCrossed ? names : [element])
          Object.assign(sectionOf(name), { end: ends[index] }).obey(command);
      },
      released() {},
    };
    // The handshake is said once, by the last, around the status of all.
    return new FieldEnd(parties, section, (telegram) => {
      const isLast = index === names.length - 1;
      const isOwn = telegram.sender === element;
      if (isOwn && !ends.at(-1).isEstablished) return void status.push(telegram);
      if (!isOwn && !isLast) return;
      for (const one of telegram.name === 'initialised' ? status.splice(0) : [])
        endpoint.send(sci.encode(one));
      endpoint.send(sci.encode(telegram));
    });
  });
  const endpoint = new Endpoint(settings, timers, {
    transmit: (datagram) => isOff() || send(overPaths(allPaths(settings.channels), datagram)),
    deliver(message) {
      const telegram = sci.decode(message);
      // This controller ignores what is wrong, so that no section leaves the handshake alone.
      const isCommand = telegram && sci.isCommand(telegram);
      if (!telegram || telegram.flaw || (isCommand && !ends[0].isEstablished)) return;
      for (const end of ends) end.hear(telegram, isCommand);
    },
    changed(state) {
      if (state !== 'closed') return;
      for (const end of ends) end.lose();
      after(timers, 0, open);
    },
  });
  const open = () => endpoint.open(timers.now() * 1000);
  every(timers, 10, () => (isOff() ? endpoint.close() : ends.forEach((end) => end.update())));
  open();
  return (frame) => endpoint.receive(datagramOf(frame));
}

for (const name of ['controller', 'crossed-controller'])
  defineLinkType({
    name,
    medium,
    protocol: {
      ...protocol,
      configure(...given) {
        const wiring = protocol.configure(...given);
        return { ...wiring, serve: (...parts) => serve(wiring.settings, ...parts, name !== 'controller') };
      },
    },
  });
