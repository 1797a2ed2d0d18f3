// Puts the track circuit in the loop of a line.
import { every, type Timer } from 'safeside';
import { named, placeOn, type Block, type Coupling, type Railway } from 'safeside/line';

const FOLLOW_MS = 1000;

/** Where the axle nearest to the receiver is, in %. The receiver is at the start of the block's first stretch. */
function shuntPercent(railway: Railway, block: Block): number {
  const places = railway.wayside.blocks[block.index]!.trains.flatMap((train) => {
    const runM = train.runAt(railway.now());
    return train.ways.flatMap((way, index) => {
      const before = block.segments.indexOf(way.segment);
      if (before < 0) return [];
      const beforeM = block.segments.slice(0, before).reduce((sum, { fromM, toM }) => sum + toM - fromM, 0);
      const ends = [runM - train.stock.lengthM, runM].map((endM) =>
        Math.min(way.lengthM, Math.max(0, endM - train.startsM[index]!)),
      );
      return ends.map((intoM) => beforeM + placeOn(way, intoM) - way.segment.fromM);
    });
  });
  return Math.round((100 * Math.min(block.lengthM, ...places)) / block.lengthM);
}

/** The trains shunt the device's rails, and its output is the block's occupancy. */
export const blockCoupling: Coupling = {
  what: 'block',
  needs: ['shunt', 'clear'],
  takes: ['shunt-resistance', 'shunt-position', 'wet', 'feed', 'carrier', 'code', 'force-clear-anyway'],
  truths: [],
  start(parameter) {
    const feed = {
      feed: parameter('feed', 'mV'),
      carrier: parameter('carrier', 'Hz'),
      code: parameter('code', 'Hz'),
    };
    return {
      shunt: false,
      ...Object.fromEntries(
        Object.entries(feed).flatMap(([pin, value]) => (value === undefined ? [] : [[pin, value]])),
      ),
      // An axle counter wakes disturbed, and is cleared last.
      'force-clear-anyway': true,
    };
  },
  ready: { clear: true },
  attach(railway, name, port) {
    const { wayside, monitors } = railway;
    const block = named('block', railway.line.blocks, name);
    let following: Timer | undefined;
    const stimulate = (): void => {
      const ohm = wayside.shuntOhm(block);
      if (ohm !== undefined)
        port.set({ 'shunt-resistance': ohm, 'shunt-position': shuntPercent(railway, block) });
      port.set({ shunt: ohm !== undefined, wet: wayside.isWet });
      following?.cancel();
      following = ohm === undefined ? undefined : every(railway, FOLLOW_MS, stimulate);
    };
    Object.assign(wayside.blocks[block.index]!, { isHanded: true, equipment: stimulate });
    monitors.graceMs[block.index]! += port.lagMs;
    port.watch('clear', (clear) => wayside.reportBlock(block, clear === true));
    stimulate();
  },
};
