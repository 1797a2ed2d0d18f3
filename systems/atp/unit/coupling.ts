// A unit under test, as the line sees it.
import type { Value } from 'safeside';
import type { Coupling, Port, Train } from 'safeside/line';
import type { OnBoard, ProtectedLine } from '../ground/protected-line.js';
import type { Word } from '../layouts.js';
import { cabOf } from '../on-board/simulated.js';
import type { Vehicle } from '../vehicle.js';
import { STATUS_SIGNALS, VEHICLE_SIGNALS } from './interface.js';

export class UnitInTrain implements OnBoard, Coupling {
  readonly what = 'protection unit of the train';
  readonly needs: string[];
  readonly takes = [];
  readonly truths = [];
  readonly ready = {};
  cab = cabOf({});
  isStopping = false;
  private readonly watched: string[];
  private port!: Port;

  constructor(
    private readonly line: ProtectedLine,
    private readonly train: Train,
  ) {
    const { fields, announces } = line.system;
    this.watched = [...Object.keys(STATUS_SIGNALS), ...(announces ? ['stopping'] : [])];
    this.needs = [...Object.keys({ ...fields, ...VEHICLE_SIGNALS }), ...this.watched];
  }

  start(): Record<string, never> {
    return {};
  }

  attach(_: unknown, __: string, port: Port): void {
    this.port = port;
    const status: Record<string, Value | undefined> = {};
    for (const pin of this.watched) {
      port.watch(pin, (value) => {
        status[pin] = value;
        [this.cab, this.isStopping] = [cabOf(status), status.stopping === true];
        this.line.obey(this.train);
      });
    }
  }

  hearWord(word: Word): void {
    void this.port.send(word);
  }

  hearVehicle(vehicle: Vehicle): void {
    void this.port.send(vehicle);
  }
}
