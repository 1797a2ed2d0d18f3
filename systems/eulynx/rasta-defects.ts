// The seeded defects of the RaSTA endpoint.
import { defect, type Defect, type Emulation } from 'safeside';
import {
  decodePdu,
  encodePdu,
  Endpoint,
  SAFETY_BYTES,
  type Pdu,
  type RastaSettings,
  type Reason,
  type Redundancy,
} from 'safeside/protocols';
import { Echo, Station, type StationSettings } from './station.js';

export function withLayer(Layer: typeof Endpoint, Base = Station): Emulation {
  return class extends Base {
    protected override readonly Layer = Layer;
  };
}

function withSettings(change: (settings: RastaSettings) => Partial<RastaSettings>): Emulation {
  return class extends Station {
    protected override get settings(): StationSettings {
      return { ...super.settings, ...change(super.settings) };
    }
  };
}

/** One of its tests always gives yes. */
function without(
  test:
    | 'takesVersion'
    | 'isIntact'
    | 'isInRange'
    | 'isRecent'
    | 'confirmsRightly'
    | 'isInSequence'
    | 'followsInTime'
    | 'hasRoom',
): Emulation {
  class Careless extends Endpoint {}
  Object.assign(Careless.prototype, { [test]: () => true });
  return withLayer(Careless);
}

export const endpointDefects: Record<string, Defect> = {
  'takes-any-version': defect('RASTA-01', 'It connects whatever the version.', without('takesVersion')),
  'takes-one-version': defect(
    'RASTA-01',
    'It refuses a later version too.',
    withLayer(
      class extends Endpoint {
        protected override takesVersion(version: string): boolean {
          return version === this.version;
        }
      },
    ),
  ),
  'slow-heartbeat': defect(
    'RASTA-02',
    'Its heartbeats are 80 ms too far apart.',
    withSettings(({ heartbeatMs }) => ({ heartbeatMs: heartbeatMs + 80 })),
  ),
  'late-timeout': defect(
    'RASTA-02',
    'It bears a silence for 80 ms too long.',
    withSettings(({ maxAgeMs }) => ({ maxAgeMs: maxAgeMs + 80 })),
  ),
  'waits-for-ever': defect(
    'RASTA-02',
    'It does not time out while it waits for a retransmission.',
    withLayer(
      class extends Endpoint {
        override close(reason?: Reason): void {
          if (this.state !== 'retr-req') super.close(reason);
        }
      },
    ),
  ),
  'early-timeout': defect(
    'RASTA-02',
    'It gives up 200 ms too soon.',
    withSettings(({ maxAgeMs }) => ({ maxAgeMs: maxAgeMs - 200 })),
  ),
  'ignores-safety-code': defect('RASTA-03', 'It does not check the safety code.', without('isIntact')),
  ...Object.fromEntries(
    Object.entries({ messages: 'Data', disconnections: 'DiscReq', retransmissions: 'RetrData' }).map(
      ([name, type]) => [
        `trusts-${name}`,
        defect(
          'RASTA-03',
          `It does not check the safety code of ${name}.`,
          withLayer(
            class extends Endpoint {
              protected override isIntact(pdu: Pdu & { isIntact: boolean }): boolean {
                return pdu.type === type || pdu.isIntact;
              }
            },
          ),
        ),
      ],
    ),
  ),
  'checks-half-the-code': defect(
    'RASTA-03',
    'It checks only the first four bytes of the safety code.',
    withLayer(
      class extends Endpoint {
        protected override hear(safetyPdu: Buffer): void {
          const pdu = decodePdu(safetyPdu, this.settings);
          const mended = pdu && encodePdu(pdu, this.settings);
          const end = safetyPdu.length - SAFETY_BYTES[this.settings.safetyCode] + 4;
          super.hear(mended?.subarray(0, end).equals(safetyPdu.subarray(0, end)) ? mended : safetyPdu);
        }
      },
    ),
  ),
  'ignores-check-code': defect(
    'RASTA-03',
    "It does not check the redundancy layer's code.",
    withLayer(
      class extends Endpoint {
        protected override makeRedundancy(): Redundancy {
          return Object.assign(super.makeRedundancy(), { isSound: () => true });
        }
      },
    ),
  ),
  ...Object.fromEntries(
    (['sender', 'receiver'] as const).map((id) => [
      `ignores-${id}`,
      defect(
        'RASTA-03',
        `It takes a PDU whatever its ${id}.`,
        withLayer(
          class extends Endpoint {
            protected override isOurs(pdu: Pdu): boolean {
              return super.isOurs({
                ...pdu,
                [id]: id === 'sender' ? this.settings.peerId : this.settings.id,
              });
            }
          },
        ),
      ),
    ]),
  ),
  'takes-repeats': defect(
    'RASTA-04',
    'It does not drop a PDU whose number has been used.',
    without('isInRange'),
  ),
  'ignores-time-stamps': defect('RASTA-04', 'It takes a PDU whatever its time stamp.', without('isRecent')),
  'takes-any-confirmation': defect(
    'RASTA-04',
    'It believes a confirmation of what it has not sent.',
    without('confirmsRightly'),
  ),
  'fed-by-stale-pdus': defect(
    'RASTA-04',
    'Any PDU feeds its watchdog, however old the time stamp that it confirms.',
    withLayer(
      class extends Endpoint {
        protected override isTimely(): boolean {
          return true;
        }

        protected override watch(): void {
          const confirmed = this.ctsR;
          this.ctsR = this.clock;
          super.watch();
          this.ctsR = confirmed;
        }
      },
    ),
  ),
  'does-not-wait': defect(
    'RASTA-04',
    'It does not wait for a datagram that was overtaken.',
    withSettings(() => ({ deferMs: 0 })),
  ),
  'steps-over-gaps': defect(
    'RASTA-05',
    'It carries on after a lost PDU, and does not ask for it.',
    without('isInSequence'),
  ),
  'hears-one-channel': defect(
    'RASTA-06',
    'It listens only on the first channel.',
    class extends Station {
      protected override receive(frame: Buffer): void {
        if (frame[0]! & 1) super.receive(frame);
      }
    },
  ),
  'speaks-on-one-channel': defect(
    'RASTA-06',
    'It sends only on the second channel.',
    class extends Station {
      protected override channels(): number {
        return 2;
      }
    },
  ),
  'overruns-window': defect(
    'RASTA-07',
    "It sends whether or not the peer's buffer has room.",
    without('hasRoom'),
  ),
  'confirms-late': defect(
    'RASTA-07',
    'It confirms one PDU later than MWA.',
    withSettings(({ confirmAfter }) => ({ confirmAfter: confirmAfter + 1 })),
  ),
  'numbers-do-not-wrap': defect(
    'RASTA-07',
    'It takes a small sequence number after a large one for a repeat.',
    withLayer(
      class extends Endpoint {
        protected override isInRange(pdu: Pdu): boolean {
          return super.isInRange(pdu) && (!this.isUp || pdu.sn > this.csT);
        }
      },
    ),
  ),
  'clock-does-not-wrap': defect(
    'RASTA-07',
    'It takes a small time stamp after a large one for an old one.',
    withLayer(
      class extends Endpoint {
        protected override isRecent(pdu: Pdu): boolean {
          return super.isRecent(pdu) && (!this.isUp || pdu.ts >= this.tsR);
        }
      },
    ),
  ),
  'bears-any-type': defect(
    'RASTA-08',
    'It ignores a PDU that may not come in its state.',
    withLayer(
      class extends Endpoint {
        protected override refuse(): void {}
      },
    ),
  ),
  'one-reason': defect(
    'RASTA-08',
    'It gives a time-out as the reason for an unexpected type.',
    withLayer(
      class extends Endpoint {
        protected override refuse(): void {
          this.close('timeout');
        }
      },
    ),
  ),
  'time-may-go-back': defect(
    'RASTA-08',
    'It takes a confirmed time stamp that is earlier than the last.',
    without('followsInTime'),
  ),
};

export const echoDefects: Record<string, Defect> = {
  'delivers-early': defect(
    'RASTA-04',
    'It hands a message to its application before it has looked at its number.',
    withLayer(
      class extends Endpoint {
        protected override isInRange(pdu: Pdu): boolean {
          if (!super.isInRange(pdu)) this.handOver(pdu);
          return super.isInRange(pdu);
        }
      },
      Echo,
    ),
  ),
  'forgets-what-it-sent': defect(
    'RASTA-05',
    'It answers a request for retransmission without the lost messages.',
    withLayer(
      class extends Endpoint {
        protected override resend(): boolean {
          this.stored = this.stored.map((pdu) => ({ ...pdu, type: 'Heartbeat' }));
          return super.resend();
        }
      },
      Echo,
    ),
  ),
  'messages-overrun': defect(
    'RASTA-07',
    "It sends messages whether or not the peer's buffer has room.",
    withLayer(
      class extends Endpoint {
        protected override hasRoom(): boolean {
          return this.queue[0]?.type === 'Data' || super.hasRoom();
        }
      },
      Echo,
    ),
  ),
  'drops-retransmissions': defect(
    'RASTA-05',
    'It confirms a retransmitted message, and does not deliver it.',
    withLayer(
      class extends Endpoint {
        protected override handOver(pdu: Pdu): void {
          if (pdu.type !== 'RetrData') super.handOver(pdu);
        }
      },
      Echo,
    ),
  ),
};
