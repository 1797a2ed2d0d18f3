// The reference RaSTA endpoint of docs/interfaces/eulynx.md. It is always ready for a connection, and has no
// application.
import { after, allPaths, datagramOf, overPaths, PoweredDevice, randomOf, type Socket } from 'safeside';
import { Endpoint, type LinkSettings, type State } from 'safeside/protocols';

const REOPEN_MS = 100;

/** With the device's own names in SCI. */
export type StationSettings = LinkSettings & { element: string; controller?: string };

export class Station extends PoweredDevice {
  protected readonly Layer: typeof Endpoint = Endpoint;
  protected endpoint: Endpoint | undefined;
  private socket: Socket | undefined;
  private readonly random = randomOf('station');

  protected get settings(): StationSettings {
    return this.socket!.settings as StationSettings;
  }

  override start(): void {
    this.pins.onPlug((socket) => {
      this.socket = socket;
      socket.onFrame = (frame) => this.receive(frame);
      if (this.pins.isOnline) this.connect();
    });
    super.start();
  }

  protected powerUp(): void {
    if (this.socket) this.connect();
  }

  protected powerDown(): void {
    this.endpoint = undefined;
  }

  protected scan(elapsedMs: number): void;
  protected scan(): void {}

  protected onChange(): void {}

  protected deliver(message: Buffer): void;
  protected deliver(): void {}

  protected changed(state: State): void {
    // A server listens again at once.
    if (state === 'closed') after(this.timers, this.settings.isClient ? REOPEN_MS : 0, () => this.open());
  }

  protected receive(frame: Buffer): void {
    this.endpoint?.receive(datagramOf(frame));
  }

  protected channels(): number {
    return allPaths(this.settings.channels);
  }

  protected connect(): void {
    this.endpoint = new this.Layer(this.settings, this.timers, {
      transmit: (datagram) => this.socket!.send(overPaths(this.channels(), datagram)),
      deliver: (message) => this.deliver(message),
      changed: (state) => this.changed(state),
    });
    this.open();
  }

  private open(): void {
    if (this.endpoint?.state === 'closed') this.endpoint.open(this.random() * 2 ** 32);
  }
}

/** It sends every message back, so that what reached its application can be seen. */
export class Echo extends Station {
  protected override deliver(message: Buffer): void {
    this.endpoint!.send(message);
  }
}
