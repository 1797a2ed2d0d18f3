import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { outsideData } from '../../../tests/support/needs.js';
import { codesOfTrace, readTrace, SETTINGS } from '../../../tests/support/rasta.js';
import { after, sleep } from '../../core/time/clock.js';
import { flipBit } from '../../core/links/fault.js';
import { randomOf } from '../../core/random.js';
import { VirtualClock } from '../../core/time/virtual-clock.js';
import { Endpoint } from './endpoint.js';
import { decodePdu, messagesIn, unwrap } from './pdu.js';
import { otherEnd } from './settings.js';

function endpointOf(settings, clock, transmit) {
  const end = { states: [], messages: [], deliveredMs: 0 };
  end.endpoint = new Endpoint(settings, clock, {
    transmit,
    deliver(message) {
      end.messages.push(message.toString('hex'));
      end.deliveredMs = clock.now();
    },
    changed: (state, reason) => end.states.push({ state, reason, atMs: clock.now() }),
  });
  return end;
}

test("fed the peer's side of each recording, it does as the SBB stack did", async (context) => {
  const folder = outsideData(context, 'data/rasta/sbb-traces');
  expect(readdirSync(folder).length).toBeGreaterThan(7);
  for (const name of readdirSync(folder)) {
    const [trace, codes, clock, sent] = [
      readTrace(join(folder, name)),
      codesOfTrace(name),
      new VirtualClock(),
      [],
    ];
    const pduOf = (datagram) => decodePdu(unwrap(datagram, codes).safetyPdu, codes);
    const own = trace
      .filter(({ what, detail }) => /TX|DROP/.test(what) && detail === '0')
      .map((line) => ({ ...line, ...pduOf(line.datagram) }));
    const [first] = own;
    const settings = {
      ...SETTINGS,
      ...codes,
      id: first.sender,
      peerId: first.receiver,
      isClient: first.type === 'ConnReq',
    };
    const { endpoint, states, messages } = endpointOf(settings, clock, (datagram) =>
      sent.push(pduOf(datagram)),
    );
    endpoint.clockOffsetMs = first.ts - first.timeMs;

    clock.at(settings.isClient ? first.timeMs : 0, () => endpoint.open(first.sn));
    // Its application does what the recorded one did, when that did.
    for (const { what, detail, timeMs, datagram } of trace) {
      const pdu = datagram && pduOf(datagram);
      if (what === 'RX') clock.at(timeMs, () => endpoint.receive(datagram));
      else if (detail === '0' && pdu?.type === 'Data')
        clock.at(timeMs, () => endpoint.send(messagesIn(pdu.body)[0]));
      else if (detail === '0' && pdu?.type === 'DiscReq') clock.at(timeMs, () => endpoint.close());
    }
    await sleep(clock, trace.at(-1).timeMs + 1);

    const recorded = (wanted) => trace.filter(({ what }) => what === wanted);
    expect(
      states.map(({ state }) => state),
      name,
    ).toEqual(recorded('STATE').map(({ detail }) => detail.toLowerCase()));
    expect(states.at(-1).reason, name).toBe('user request');
    expect(messages, name).toEqual(recorded('APP').map(({ hex }) => hex));
    const essence = ({ type, sn, body }) => [type, sn, body.toString('hex')];
    expect(sent.map(essence), name).toEqual(own.map(essence));
  }
});

const share = fc.constantFrom(0, 0, 0.02, 0.1, 0.3, 0.6);
const bench = fc.record({
  seed: fc.nat(),
  harm: fc.record({ loss: share, repetition: share, reordering: share, corruption: share }),
  lateMs: fc.constantFrom(20, 200, 2500),
  channels: fc.constantFrom(1, 2),
  checkCode: fc.constantFrom(...'ABCDE'),
  window: fc.constantFrom(3, 20),
  firstNumber: fc.constantFrom(7, 2 ** 32 - 9, 2 ** 31 - 9),
  clockOffsetMs: fc.constantFrom(0, 2 ** 32 - 1500),
});

test('under any loss, repetition, reordering and corruption, messages arrive once and in order, or it closes within Tmax', async () => {
  const outcomes = { whole: 0, repaired: 0, closed: 0 };
  await fc.assert(
    fc.property(
      bench,
      async ({ seed, harm, lateMs, channels, checkCode, window, firstNumber, clockOffsetMs }) => {
        const [clock, random] = [new VirtualClock(), randomOf(seed)];
        const settings = { ...SETTINGS, checkCode, window, confirmAfter: window >> 1 };
        const carry = (to) => (datagram) => {
          for (let copies = channels * (random() < harm.repetition ? 2 : 1); copies > 0; copies--) {
            const bytes = random() < harm.corruption ? flipBit(datagram, random) : datagram;
            const delayMs = 1 + (random() < harm.reordering ? random() * lateMs : 0);
            if (random() >= harm.loss) after(clock, delayMs, () => ends[to].endpoint.receive(bytes));
          }
        };
        const ends = [otherEnd(settings), settings].map((own, index) => ({
          ...endpointOf(own, clock, carry(1 - index)),
          sent: [],
        }));
        for (const end of ends) {
          end.endpoint.clockOffsetMs = clockOffsetMs;
          end.endpoint.open(firstNumber);
          for (let count = 0; count < 30; count++)
            clock.at(random() * 3000, () => {
              const message = Buffer.from([count]);
              if (end.endpoint.isUp)
                end.endpoint.send(message, () =>
                  end.sent.push({ hex: message.toString('hex'), atMs: clock.now() }),
                );
            });
        }
        await sleep(clock, 3000 + 4 * SETTINGS.maxAgeMs);

        const closing = ({ states }) => states.find(({ state }) => state === 'closed')?.atMs ?? Infinity;
        ends.forEach((from, index) => {
          const { messages, states, deliveredMs } = ends[1 - index];
          expect(messages).toEqual(from.sent.slice(0, messages.length).map(({ hex }) => hex));
          const lost = from.sent[messages.length];
          // Each step of a retransmission that gets through renews the confirmed time stamp.
          const repair = states.findLast(({ state }) => state === 'retr-run');
          const sinceMs = lost && (repair ? Math.max(lost.atMs, repair.atMs, deliveredMs) : lost.atMs);
          if (lost) expect(closing(from) - sinceMs).toBeLessThanOrEqual(SETTINGS.maxAgeMs + 1);
          // A late request can start the server after its client has given up.
          const startMs = states.find(({ state }) => state === 'start')?.atMs;
          if (closing(from) < 3000 && startMs !== undefined)
            expect(closing(ends[1 - index]) - Math.max(closing(from), startMs)).toBeLessThanOrEqual(
              SETTINGS.maxAgeMs + 1,
            );
        });
        const isRepaired = ends.some(({ states }) => states.some(({ state }) => state === 'retr-run'));
        outcomes[
          ends.some((end) => closing(end) < Infinity) ? 'closed' : isRepaired ? 'repaired' : 'whole'
        ]++;
        if (Object.values(harm).every((one) => one === 0))
          expect(ends.map(closing)).toEqual([Infinity, Infinity]);
      },
    ),
    { numRuns: 200 },
  );
  expect(Math.min(...Object.values(outcomes)), JSON.stringify(outcomes)).toBeGreaterThan(5);
});
