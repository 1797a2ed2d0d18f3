import { join } from 'node:path';
import { loadLine, loadStock } from '../../rig/line/load.js';
import { positionOf } from '../../rig/line/model/lookup.js';
import { planJourney } from '../../rig/line/running/journey.js';
import { Railway } from '../../rig/line/running/railway.js';
import { folderWith } from './bench.js';

export const fileWith = (text, name = 'file.yaml') => join(folderWith({ [name]: text }), name);

/** 100 m and 100 t, with 1 m/s² either way and no resistance, so that its motion has a closed form. */
export function plainStock(changes = {}) {
  const document = {
    version: 1,
    length: '100 m',
    mass: '100 t',
    'top-speed': '360 km/h',
    effort: { 0: '100 kN' },
    'service-brake': { deceleration: '1 m/s2' },
    ...changes,
  };
  return loadStock(fileWith(JSON.stringify(document))).stock;
}

export function plainLine(track = {}, rest = {}) {
  const document = {
    version: 1,
    limit: '360 km/h',
    tracks: { main: { length: '10 km', start: 'open', end: 'open', ...track } },
    ...rest,
  };
  return loadLine(fileWith(JSON.stringify(document))).line;
}

/** A railway, with short ways to say the usual things. Times are in seconds. */
export function railwayOn(lineOrName) {
  const line = typeof lineOrName === 'string' ? loadLine(lineOrName).line : lineOrName;
  const railway = new Railway(line);
  const find = (sort) => (name) => line[sort].find((one) => one.name === name);
  const [route, points, signal] = ['routes', 'points', 'signals'].map(find);
  return Object.assign(railway, {
    route,
    pointsNamed: points,
    aspect: (name) => railway.wayside.signals[signal(name).index].shown,
    state: (sort, name) => railway.wayside[sort][find(sort)(name).index],
    put: (name, where, heading = 'up', speedMps = 0, stock = loadStock('railcar').stock) =>
      railway.place(name, stock, positionOf(line, where, heading), speedMps),
    send: (train, to, style = 'timetable') =>
      railway.dispatch(train, style, planJourney(line, train, to, true)),
    runFor: (seconds) => railway.advanceTo(railway.now() + 1000 * seconds),
  });
}
