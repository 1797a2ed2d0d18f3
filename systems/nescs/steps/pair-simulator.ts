// Stands between a logic controller and one of its signal FCs, and passes on what each sends to the other.
import {
  allPaths,
  datagramOf,
  formatDuration,
  InputError,
  overPaths,
  prefixed,
  type Rig,
  type Simulation,
  type Values,
} from 'safeside';
import { watchUnit } from '../invariants/watches.js';
import type { Addressing } from '../link/datagrams.js';
import { layoutsOfLink } from '../link/layouts.js';
import { siteOf, type Site } from '../logic/site.js';

/** A shorter stay in the rig can trip no watchdog, whatever the controller's jitter. */
const HARMLESS_STAY_MS = 12;
/** A longer one does no harm either, unless the gap nears the FC's watchdog or an answer may miss its cycle. */
const [LONGEST_GAP_MS, LONGEST_STAY_MS] = [238, 50];
const PATHS = 4;
/** So many of the latest datagrams are remembered each way, to know their copies. */
const KEPT = 16;

export class Pair {
  readonly controller: string;
  readonly fc: string;
  /** The name by which the controller knows the FC. */
  readonly signal: string;
  private readonly site: Site;
  private readonly id: number | undefined;

  constructor(
    private readonly rig: Rig,
    private readonly simulation: Simulation,
  ) {
    const [controller, fc] = ['nescs-lc', 'nescs-fc'].map((kind) =>
      rig.chosen.find((one) => one.kind === kind),
    );
    if (!controller || !fc)
      throw new InputError('this step needs the tags @needs:nescs-lc and @needs:nescs-fc.');
    [this.controller, this.fc, this.site] = [controller.name, fc.name, siteOf(rig.device(controller.name))];
    const [own, theirs] = [controller, fc].map(
      ({ name }) => rig.link(name).settings as Addressing | undefined,
    );
    this.id = theirs?.id;
    // A stand-in of a dry run has no IDs.
    const isIts = ({ name }: { name: string }): boolean =>
      !own || (own.partners[name]?.id === this.id && Object.values(theirs!.partners)[0]!.id === own.id);
    this.signal =
      this.site.posts.find(isIts)?.name ??
      rig.skip(`By their IDs, ${controller.name} does not command ${fc.name}.`, 'not-applicable');
    for (const { name } of [controller, fc]) watchUnit(rig, simulation, name);
  }

  /** The rig goes on playing the controller's other partners, with no train about. */
  async join(): Promise<void> {
    const { rig, controller, fc, signal } = this;
    const others = Object.entries(this.site.clear).filter(([pin]) => !pin.startsWith(`${signal}-`));
    await rig.setTogether(prefixed(`${controller}.`, Object.fromEntries(others)), 'a clear area');
    await rig.setTogether(
      { [`${fc}.contact-1`]: true, [`${fc}.relayed`]: true, [`${controller}.${signal}-relayed`]: true },
      'joining the two',
    );
    const commands = layoutsOfLink(rig.link(controller).settings).codecOf('command');
    const isForFc = (datagram: Buffer): boolean => commands.decode(datagram)?.raws.destination === this.id;
    const toFc = this.port(fc, (frame) => toController(frame));
    const toController = this.port(controller, toFc, isForFc);
  }

  /** The FC's pins, and with `commanded` the controller's for it. */
  named(shown: Values, commanded: Values = {}): Values {
    return {
      ...prefixed(`${this.fc}.`, shown),
      ...prefixed(`${this.controller}.${this.signal}-`, commanded),
    };
  }

  /** The first copy of each datagram goes on, by every path, since a threat must meet all its copies at once. */
  private port(
    device: string,
    passOn: (frame: Buffer) => void,
    isWanted: (datagram: Buffer) => boolean = () => true,
  ): (frame: Buffer) => void {
    const passed: Buffer[] = [];
    let passedMs = Infinity;
    const { name, latencyMs = 0 } = this.rig.link(device);
    return this.simulation.port(name, (frame, sinceMs) => {
      const datagram = datagramOf(frame);
      if (passed.some((one) => one.equals(datagram)) || !isWanted(datagram)) return;
      if (passed.push(datagram) > KEPT) passed.shift();
      const stayMs = this.rig.now() - sinceMs - latencyMs;
      const gapMs = this.rig.now() - passedMs;
      passedMs = this.rig.now();
      if (stayMs > (gapMs > LONGEST_GAP_MS ? HARMLESS_STAY_MS : LONGEST_STAY_MS))
        this.rig.faults.upset(
          `The rig stalled, and may have held a datagram for ${formatDuration(stayMs)}.`,
          '3 s',
        );
      passOn(overPaths(allPaths(PATHS), datagram));
    });
  }
}
