// Makes the altered datagrams that faults inject.
import { datagramOf, flipBit, overPaths, randomBytes, type FrameMutator } from 'safeside';
import type { Raws } from 'safeside/protocols';
import { codecOf, NUMBERS } from './datagrams.js';
import type { Player } from './part.js';

/** The fields of a frame, if it is this player's. */
function rawsIn({ part }: Player, frame: Buffer): Raws | undefined {
  const { raws, flaw } = codecOf(part.role.sends).decode(datagramOf(frame)) ?? {};
  return !flaw && raws?.source === part.id ? raws : undefined;
}

export function frameMutatorOf(players: readonly Player[], mask: number): FrameMutator {
  return {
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
        return overPaths(frame?.[0] ?? mask, codecOf(player.part.role.sends).encode(raws));
      }
      return undefined;
    },
  };
}
