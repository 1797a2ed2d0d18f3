// Random words for the units that supervise a speed, each with the speed near which a walk should run.
import type { Walk } from 'safeside';
import { meaningOf, type CodeTable } from '../codes.js';
import { patternKmh } from '../invariants/authorities.js';
import type { System } from '../protection.js';

/** Of the train that the stand plays. */
const [BRAKING_MPS2, DELAY_S] = [0.778, 2];
const TOP_KMH: Record<string, number> = { 'ats-p': 160, 'lzb-80': 250, cat: 270 };
const UNITS: Record<string, string> = { tone: ' Hz', gap: ' ms' };

export interface Said {
  text: string;
  /** Undefined for a word that a unit must not know. */
  kmh?: number;
}

function code(walk: Walk, table: CodeTable, isKnown: boolean): Said {
  const [nominal] = walk.pick(...table.codes);
  const step = table.tolerance >= 5 ? 10 : 1;
  const word = Object.fromEntries(
    Object.entries(nominal).map(([field, value]) => {
      const off = isKnown ? walk.pick(-1, 0, 0, 1) : walk.pick(-1.7, -1.3, 1.3, 1.7);
      return [
        field,
        value === 0 ? 0 : (Math.round(((value + off * table.tolerance) * 10) / step) * step) / 10,
      ];
    }),
  );
  const text = Object.entries(word).map(([field, value]) => `${field} ${value}${UNITS[field] ?? ''}`);
  return { text: text.join(', '), kmh: meaningOf(table, word) };
}

function block(walk: Walk, isKnown: boolean): Said {
  const exit = 2.5 * walk.integer(10, 110);
  const entry = isKnown ? Math.min(300, exit + walk.pick(0, 30, 60)) : exit - 10;
  const text = `block ${walk.integer(1, 15)}, entry ${entry} km/h, exit ${exit} km/h, length ${10 * walk.integer(80, 300)} m`;
  return { text, kmh: isKnown ? entry : undefined };
}

function authority(walk: Walk, { name, family }: System, isKnown: boolean): Said {
  const isLoop = family === 'atp-loop';
  const [limit, distanceM] = [
    5 * walk.pick(walk.integer(8, 32), 60),
    4 * walk.pick(walk.integer(30, 400), 4000),
  ];
  const [fall, given] = [isLoop ? 0 : 3 * walk.pick(0, walk.integer(0, 10)), walk.integer(40, 90) / 100];
  const mps2 = isLoop ? given : BRAKING_MPS2 - (9.81 * fall) / 1000;
  const slow = ['slow', 'second']
    .slice(0, walk.integer(0, family === 'atp-etcs' ? 2 : 1))
    .map((field) => ({ field, startM: 4 * walk.integer(0, 150), kmh: 5 * walk.integer(4, 16) }));
  const text = [
    isLoop ? `train ${isKnown ? 7 : 8}, deceleration ${given} m/s2` : `fall ${fall} ‰`,
    `limit ${isKnown || isLoop ? limit : 0} km/h, distance ${distanceM} m`,
    ...slow.map(
      ({ field, startM, kmh }) =>
        `${field}-start ${startM} m, ${field}-length 400 m, ${field}-speed ${kmh} km/h`,
    ),
  ].join(', ');
  if (!isKnown) return { text };
  const lineKmh = Math.min(limit, TOP_KMH[name] ?? 300, patternKmh(distanceM, mps2, DELAY_S));
  const kmh = Math.min(lineKmh, ...slow.map(({ startM, kmh }) => patternKmh(startM, mps2, DELAY_S, kmh)));
  return { text, kmh };
}

/** A word that is not meant to be known may still fall on another code. */
export function wordOf(walk: Walk, system: System, isKnown: boolean): Said {
  if (system.codes) return code(walk, system.codes, isKnown);
  return system.name === 'tvm-430' ? block(walk, isKnown) : authority(walk, system, isKnown);
}
