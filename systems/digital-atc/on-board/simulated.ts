// The Digital ATC of a train that is not under test. Each message is encoded, framed into bits, and read back.
import type { Timers } from 'safeside';
import { frameBits, framesIn, sequenceGuard } from 'safeside/protocols';
import type { Cab } from '../../supervision/cab.js';
import type { OnBoard } from '../atc-line.js';
import type { Circuit } from '../circuits.js';
import type { Ground } from '../ground/ground.js';
import { codecOf, type Fix, type Message } from '../layouts.js';
import type { Database } from '../patterns/database.js';
import { Supervisor } from './supervisor.js';

export class SimulatedUnit implements OnBoard {
  readonly cab: Cab = {
    notch: 'emergency',
    reason: 'no-message',
    isApproaching: false,
    permittedMps: 0,
    database: '',
  };
  readonly supervisor: Supervisor;
  private readonly codec = codecOf('message');
  private readonly isInTurn = sequenceGuard();
  private serial = 0;

  constructor(
    databases: Database[],
    private readonly ground: Ground,
    private readonly timers: Timers,
  ) {
    this.supervisor = new Supervisor(databases);
  }

  hearRails(circuit: Circuit): void {
    const message = this.ground.messageOn(circuit);
    if (message)
      this.hearBits(frameBits(this.codec.encode(Object.assign(message, { serial: this.serial++ % 256 }))));
  }

  hearBits(bits: readonly number[]): void {
    for (const frame of framesIn(bits)) {
      const decoded = this.codec.decode(frame);
      if (decoded && !decoded.flaw && this.isInTurn(Number(decoded.raws.serial), 256))
        this.supervisor.hearMessage(decoded.raws as Message, this.timers.now());
    }
  }

  hearFix(fix: Fix): void {
    this.supervisor.hearFix(fix, this.timers.now());
  }

  hearTachometer(pulses: number, timeMs: number): void {
    const { supervisor, cab } = this;
    supervisor.hearTachometer(pulses, timeMs, this.timers.now());
    supervisor.supervise(this.timers.now());
    cab.notch = supervisor.emergency ? 'emergency' : supervisor.brake.notch;
    cab.reason = supervisor.reason;
    cab.isApproaching = supervisor.isApproaching;
    cab.permittedMps = supervisor.permission.speedMps;
    cab.database = supervisor.locator.selection?.zone.name ?? '';
  }
}
