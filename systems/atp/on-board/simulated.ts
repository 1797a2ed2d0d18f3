// The unit of a train that is not under test: one channel of the reference unit, with no link.
import type { Timers } from 'safeside';
import type { Cab } from '../../supervision/cab.js';
import type { OnBoard } from '../ground/protected-line.js';
import type { Word } from '../layouts.js';
import type { System } from '../protection.js';
import type { Vehicle } from '../vehicle.js';
import { Supervisor, type Status } from './supervisor.js';

/** A train whose unit says nothing applies its emergency brake. */
export const cabOf = ({ emergency, notch, alarm, reason, permitted }: Partial<Status>): Cab => ({
  notch: emergency === false && notch !== undefined ? notch : 'emergency',
  reason: reason ?? 'none',
  isApproaching: alarm === true,
  permittedMps: (permitted ?? 0) / 3.6,
  database: '',
});

export class SimulatedUnit implements OnBoard {
  cab = cabOf({});
  isStopping = false;
  private readonly supervisor: Supervisor;

  constructor(
    system: System,
    private readonly timers: Timers,
  ) {
    this.supervisor = new Supervisor(system);
  }

  hearWord(word: Word): void {
    this.supervisor.hearWord(word, this.timers.now());
  }

  hearVehicle(vehicle: Vehicle): void {
    this.isStopping = vehicle.calls;
    this.supervisor.hearVehicle(vehicle, this.timers.now());
    this.cab = cabOf(this.supervisor.supervise(this.timers.now()));
  }
}
