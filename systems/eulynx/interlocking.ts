// The reference interlocking. It has one route: from E3 on to the branch of the line `junction`.
import { InterlockingEnd, SciCodec, sciNameOf, type Protocol, type State } from 'safeside/protocols';
import { Station } from './station.js';

const ELEMENTS: [name: string, protocol: Protocol][] = [
  ['W1', 'SCI-P'],
  ['E3', 'SCI-LS'],
  ['eastbound/4', 'SCI-TDS'],
];

export class SciInterlocking extends Station {
  private sci!: SciCodec;
  private ends: InterlockingEnd[] = [];
  private readonly ordered = new Map<string, string>();

  /** Whether it has what it needs to clear the signal. */
  protected isProved(position: unknown, section: unknown): boolean {
    return position === 'left' && section === 'vacant';
  }

  protected override scan(): void {
    const [points, signal, section] = this.ends;
    if (!points || !this.ends.every((end) => end.isEstablished)) return;
    const [position, state] = [
      points.latest.get('position')?.position,
      section!.latest.get('occupancy')?.state,
    ];
    const isSet = this.pins.is('route');
    if (isSet && state === 'vacant') this.order(points, 'move', 'position', 'left');
    this.order(signal!, 'show', 'aspect', isSet && this.isProved(position, state) ? 'caution' : 'stop');
  }

  protected override connect(): void {
    const { settings } = this;
    this.sci = new SciCodec(settings);
    this.ends = ELEMENTS.map(
      ([name, protocol]) =>
        new InterlockingEnd({ ...settings, protocol, element: sciNameOf(settings, name) }, (telegram) =>
          this.endpoint?.send(this.sci.encode(telegram)),
        ),
    );
    super.connect();
  }

  protected override deliver(message: Buffer): void {
    const telegram = this.sci.decode(message);
    if (telegram && this.ends.find((end) => end.isFrom(telegram))?.hear(telegram)) this.endpoint!.close();
  }

  protected override changed(state: State): void {
    for (const end of this.ends) {
      if (state === 'closed') end.lose();
      else if (state === 'up' && !end.hasBegun) end.begin();
    }
    if (state === 'closed') this.ordered.clear();
    super.changed(state);
  }

  private order(end: InterlockingEnd, command: string, field: string, value: string): void {
    if (this.ordered.get(command) !== value) end.send(command, { [field]: value, darkness: 'lit' });
    this.ordered.set(command, value);
  }
}
