// The reference centre of docs/interfaces/utcs.md, on its two networks.
import { PoweredDevice, type DeviceContext, type Socket } from 'safeside';
import {
  decode,
  encode,
  NETWORKS,
  TERMINALS,
  type Datagram,
  type NetworkName,
  type SitePart,
  type SiteWay,
} from '../datagrams.js';
import { Centre, PARTS, SCAN_MS } from './centre.js';
import type { Site } from './tracked-train.js';

export class CentreUnit extends PoweredDevice {
  protected override readonly scanMs = SCAN_MS;
  protected readonly Centre: typeof Centre = Centre;
  protected readonly parts: typeof PARTS = PARTS;
  protected centre: Centre | undefined;
  private readonly sockets = new Map<NetworkName, Socket>();
  /** It outlasts the power. */
  private site: Site | undefined;
  protected loading: { number: number; ways: Map<number, SiteWay> } | undefined;

  constructor(context: DeviceContext) {
    super(context);
    this.pins.onPlug((socket) => {
      const network = NETWORKS.find(
        (name) => (socket.settings as { pin: string }).pin === `network-${name}-frames`,
      )!;
      this.sockets.set(network, socket);
      socket.onFrame = (bytes) => {
        const datagram = this.pins.isOnline && this.read(bytes);
        if (datagram) this.receive(network, datagram);
      };
    });
  }

  protected powerUp(): void {
    const send = (bytes: Buffer): void => NETWORKS.forEach((network) => this.sendOn(network, bytes));
    this.centre = this.site && new this.Centre(this.timers, this.site, this.marginM, send, this.parts);
  }

  protected powerDown(): void {
    this.centre = this.loading = undefined;
  }

  protected scan(): void {
    this.centre?.scan();
  }

  protected onChange(): void {}

  protected get marginM(): number {
    return this.context.parameter('safety-margin', 'm');
  }

  protected read(bytes: Buffer): Datagram | undefined {
    return decode(bytes);
  }

  protected receive(network: NetworkName, datagram: Datagram): void {
    if (datagram.name === 'probe') this.sendOn(network, encode({ ...datagram, name: 'probe-answer' }));
    else if (datagram.name === 'site') this.load(datagram);
    else if (datagram.name !== 'probe-answer') this.centre?.hear(datagram);
  }

  protected sendOn(network: NetworkName, bytes: Buffer): void {
    this.sockets.get(network)?.send(bytes);
  }

  /** A new site, once it is whole, starts the centre afresh. */
  private load({ number, terminals, total, first, ways }: SitePart): void {
    if (number === this.site?.number || !TERMINALS[terminals]) return;
    if (this.loading?.number !== number) this.loading = { number, ways: new Map() };
    const loaded = this.loading.ways;
    ways.forEach((way, index) => first + index < total && loaded.set(first + index, way));
    if (loaded.size < total) return;
    this.site = {
      number,
      terminals: TERMINALS[terminals],
      ways: Array.from({ length: total }, (_, way) => loaded.get(way)!),
    };
    this.powerUp();
  }
}
