// Makes the altered datagrams that faults inject.
import { datagramOf, flipBit, overPaths, randomBytes, type FrameMutator } from 'safeside';
import type { Raws } from 'safeside/protocols';
import { NUMBERS } from './datagrams.js';
import type { Layouts } from './layouts.js';
import type { Player } from './part.js';

/** The fields of a frame, if it is this player's. */
function rawsIn({ part }: Player, frame: Buffer): Raws | undefined {
  const { raws, flaw } = part.layouts.codecOf(part.role.sends).decode(datagramOf(frame)) ?? {};
  return !flaw && raws?.source === part.id ? raws : undefined;
}

/** A fault finds here the layouts of the link that it is on. */
export interface NescsMutator extends FrameMutator {
  layouts: Layouts;
}

export function frameMutatorOf(players: readonly Player[], mask: number, layouts: Layouts): NescsMutator {
  return {
    layouts,
    corrupt: (frame, random) => flipBit(frame, random, 1),
    babble: (random) => overPaths(mask, randomBytes(random, 8)),
    forge(forgery, values, frame) {
      for (const player of players) {
        const changes = player.rawsOf(values);
        const base = frame ? rawsIn(player, frame) : player.upcoming;
        if (!base || Object.keys(changes).length < Object.keys(values).length) continue;
        const raws = { ...base, ...changes };
        if (forgery === 'out-of-turn') raws.sequence = (Number(raws.sequence) + NUMBERS / 2) % NUMBERS;
        if (forgery === 'stranger') raws.source = Number(raws.source) ^ 1;
        return overPaths(
          frame?.[0] ?? mask,
          player.part.layouts.codecOf(player.part.role.sends).encode(raws),
        );
      }
      return undefined;
    },
  };
}
