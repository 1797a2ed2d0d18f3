// Imports a line from railML 2.
import type { LineDocument } from '../model/schema.js';
import { metres, type Imported } from './imported.js';
import { Draft, Topology } from './railml-topology.js';
import { readXml, type Tag } from '../../core/files/xml-file.js';

const ELEMENTS = {
  switches: ['trackTopology', 'connections', 'switch'],
  diamonds: ['trackTopology', 'connections', 'crossing'],
  signals: ['ocsElements', 'signals', 'signal'],
  detectors: ['ocsElements', 'trainDetectionElements', 'trainDetector'],
  borders: ['ocsElements', 'trainDetectionElements', 'trackCircuitBorder'],
  balises: ['ocsElements', 'balises', 'balise'],
  speeds: ['trackElements', 'speedChanges', 'speedChange'],
  gradients: ['trackElements', 'gradientChanges', 'gradientChange'],
  curves: ['trackElements', 'radiusChanges', 'radiusChange'],
};

type Placed = { tag: Tag; atM: number };

function checkVersion(root: Tag): void {
  if (root.name.toLowerCase() !== 'railml' && root.name !== 'infrastructure')
    root.refuse('this is not a railML file.');
  const namespace =
    Object.entries(root.attributes).find(
      ([name, value]) => name.startsWith('xmlns') && value!.includes('railml.org'),
    )?.[1] ?? '';
  const version =
    root.attributes.version ??
    /schemas\/(\d\.\d+)/.exec(namespace)?.[1] ??
    (/schemas\/200[0-8]/.test(namespace) ? '1.x' : '2');
  if (!/^2(\.|$)/.test(version)) root.refuse(`this is railML version ${version}, and Safeside reads 2.x.`);
}

/** Some files count a track's elements by its absolute positions. */
function placeElements(
  track: Tag,
  name: string,
  begin: Tag,
  lengthM: number,
  draft: Draft,
): Record<keyof typeof ELEMENTS, Placed[]> {
  const found = Object.entries(ELEMENTS).map(([sort, path]) => [sort, track.all(...path)] as const);
  const all = found.flatMap(([, tags]) => tags);
  const strayFrom = (originM: number): Tag | undefined =>
    all.find((tag) => tag.number('pos') < originM - 1e-3 || tag.number('pos') > originM + lengthM + 1e-3);
  let originM = begin.number('pos');
  const stray = strayFrom(originM);
  if (stray) {
    if (begin.attributes.absPos === undefined || strayFrom(begin.number('absPos')))
      stray.refuse(`${stray.number('pos')} m is not on the track "${name}", which is ${lengthM} m long.`);
    originM = begin.number('absPos');
    draft.notes.add(`The elements of "${name}" lie on it only if their "pos" is absolute, and were read so.`);
  }
  const place = (tag: Tag): Placed => ({
    tag,
    atM: Math.min(lengthM, Math.max(0, tag.number('pos') - originM)),
  });
  return Object.fromEntries(
    found.map(([sort, tags]) => [sort, tags.map(place).sort((a, b) => a.atM - b.atM)]),
  ) as Record<keyof typeof ELEMENTS, Placed[]>;
}

/** A change for trains running down holds below its place. Of several at one place, the lowest holds. */
function limitsOf(speeds: Placed[], heading: 'up' | 'down'): Record<string, string> {
  const own = speeds.filter(
    ({ tag }) => (tag.attributes.dir === 'down') === (heading === 'down') && tag.attributes.vMax !== 'end',
  );
  const places = [...new Set(own.map(({ atM }) => atM))];
  const lowestAt = (atM: number): string =>
    `${Math.min(...own.filter((one) => one.atM === atM).map(({ tag }) => tag.number('vMax')))} km/h`;
  return Object.fromEntries(
    places.map((atM, index) => [metres(heading === 'up' ? atM : (places[index - 1] ?? 0)), lowestAt(atM)]),
  );
}

function addTrack(track: Tag, draft: Draft, topology: Topology): void {
  const [begin, end] = ['trackBegin', 'trackEnd'].map(
    (side) => track.all('trackTopology', side)[0] ?? track.refuse(`it has no <${side}>.`),
  ) as [Tag, Tag];
  const lengthM = end.number('pos') - begin.number('pos');
  if (lengthM <= 0) end.refuse('a track must end beyond its beginning.');
  const entry: Draft['document']['tracks'][string] = { length: metres(lengthM) };
  const name = draft.add('tracks', track, entry);
  const elements = placeElements(track, name, begin, lengthM, draft);
  const spot = (atM: number): string => `${name} ${metres(atM)}`;

  topology.addEnd(name, 'start', begin);
  topology.addEnd(name, 'end', end);
  topology.addSwitches(name, elements.switches, lengthM);
  for (const { tag, atM } of elements.diamonds) topology.addCrossing(tag, spot(atM));

  const changes = (placed: Placed[], attribute: string, unit: string): Record<string, string> =>
    Object.fromEntries(placed.map(({ tag, atM }) => [metres(atM), `${tag.number(attribute)} ${unit}`]));
  const profiles = {
    limits: limitsOf(elements.speeds, 'up'),
    'limits-down': limitsOf(elements.speeds, 'down'),
    gradients: changes(elements.gradients, 'slope', '‰'),
    curves: changes(elements.curves, 'radius', 'm'),
  };
  Object.assign(
    entry,
    Object.fromEntries(Object.entries(profiles).filter(([, values]) => Object.keys(values).length > 0)),
  );
  if (!('0 m' in profiles.limits)) draft.notes.add('Where the file gives no speed, the limit is 100 km/h.');
  if (elements.speeds.some(({ tag }) => tag.attributes.vMax === 'end'))
    draft.notes.add('Left out: speed changes with vMax "end", so the limit before each goes on.');

  const stops = new Set<string>();
  for (const { tag, atM } of elements.signals) {
    const { dir, type = 'main' } = tag.attributes;
    const isDirected = dir === 'up' || dir === 'down';
    const isStop = isDirected && (type === 'main' || type === 'combined') && !stops.has(`${dir} ${atM}`);
    if (isStop) stops.add(`${dir} ${atM}`);
    else
      draft.notes.add(
        'Signals that are not main or combined, have no direction or double another are kept, but stop no train.',
      );
    draft.add('signals', tag, {
      at: spot(atM),
      facing: dir === 'down' ? dir : 'up',
      ...(!isStop && { type: 'other' }),
    });
  }
  for (const { tag, atM } of elements.balises) {
    const { dir } = tag.attributes;
    draft.add('transponders', tag, {
      at: spot(atM),
      ...((dir === 'up' || dir === 'down') && { facing: dir }),
    });
  }
  draft.document.joints.push(...[...elements.detectors, ...elements.borders].map(({ atM }) => spot(atM)));
}

export function importRailml(file: string): Imported<LineDocument> {
  const root = readXml(file);
  checkVersion(root);
  const tracks =
    root.name === 'infrastructure'
      ? root.all('tracks', 'track')
      : root.all('infrastructure', 'tracks', 'track');
  if (tracks.length === 0) root.refuse('it has no track.');
  const draft = new Draft();
  const topology = new Topology(draft);
  for (const track of tracks) addTrack(track, draft, topology);
  topology.connect();

  const counts = new Map<string, number>();
  for (const name of root.unread()) counts.set(name, (counts.get(name) ?? 0) + 1);
  const leftOut = [...counts].map(([name, count]) => `${count} <${name}>`).join(', ');
  const filled = Object.entries(draft.document).filter(
    ([, value]) => typeof value !== 'object' || Object.keys(value).length > 0,
  );
  return {
    document: Object.fromEntries(filled) as LineDocument,
    notes: [...draft.notes, ...(leftOut ? [`Left out: ${leftOut}.`] : [])],
    lineOf: ([sort, name]) => draft.lines.get(`${String(sort)}/${String(name)}`),
  };
}
