// Seeded defects that no step looks for, so that each kind of invariant is proved by one.
import { defect, type Defect } from 'safeside';
import { Endpoint, type Pdu, type Report } from 'safeside/protocols';
import { SciPoint } from './point.js';
import { withLayer } from './rasta-defects.js';
import { SciSection } from './section.js';
import { SciSignal } from './signal.js';

export const endpointLapses: Record<string, Defect> = {
  'same-first-number': defect(
    'RASTA-01',
    'Every connection begins with the same sequence number.',
    withLayer(
      class extends Endpoint {
        override open(): void {
          super.open(1);
        }
      },
    ),
  ),
  'wrong-confirmed-time': defect(
    'RASTA-01',
    'The time stamp that a heartbeat confirms is 1 ms late.',
    withLayer(
      class extends Endpoint {
        protected override emit(pdu: Pdu): void {
          super.emit(pdu.type === 'Heartbeat' ? { ...pdu, cts: pdu.cts + 1 } : pdu);
        }
      },
    ),
  ),
  'quiet-while-waiting': defect(
    'RASTA-02',
    'It sends no heartbeat while it waits for a retransmission.',
    withLayer(
      class extends Endpoint {
        protected override sendHeartbeat(): void {
          if (this.state !== 'retr-req') super.sendHeartbeat();
        }
      },
    ),
  ),
};

export const pointLapses: Record<string, Defect> = {
  'position-flickers': defect(
    'SCI-03',
    'Every 5 s it reports no end position for 10 ms.',
    class extends SciPoint {
      private scans = 0;

      protected override position(): string {
        return ++this.scans % 500 === 0 ? 'none' : super.position();
      }
    },
  ),
  'fails-twice': defect(
    'SCI-03',
    'It reports each failed movement twice.',
    class extends SciPoint {
      protected override cutOff(): void {
        super.cutOff();
        super.cutOff();
      }
    },
  ),
};

export const sectionLapses: Record<string, Defect> = {
  'vacant-for-a-moment': defect(
    'SCI-04',
    'While it is disturbed, every 5 s it reports vacant for 10 ms.',
    class extends SciSection {
      private scans = 0;

      override status(): Report[] {
        const [[name, fields]] = super.status() as [Report];
        return [
          [name, ++this.scans % 500 === 0 && this.isDisturbed ? { ...fields, state: 'vacant' } : fields],
        ];
      }
    },
  ),
};

export const signalLapses: Record<string, Defect> = {
  'bright-at-stop': defect(
    'SCI-05',
    'At stop it is never dimmed.',
    class extends SciSignal {
      protected override work(): void {
        super.work();
        if (this.aspect === 'stop') this.pins.set({ dimmed: false });
      }
    },
  ),
};
