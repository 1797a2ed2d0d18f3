import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { outsideData } from '../../tests/support/needs.js';
import { fileWith, railwayOn } from '../../tests/support/railway.js';
import { drawingOf } from './drawing.js';
import { loadFile, loadLine, loadStock } from './load.js';
import { isOutside } from './model/line.js';
import { fastestRun } from './running-time.js';

const SINGLE = readFileSync('lines/single-line.yaml', 'utf8');
const lineOf = (text) => SINGLE.slice(0, SINGLE.indexOf(text)).split('\n').length;

test.for([
  ['    end: open\n', '', '  main:', /tracks.main: its end dangles/],
  [
    'Main: main 1830 m',
    'Main: main 1800 m',
    'Main:',
    /blocks.Main: it overlaps the block "W1T" from main 1800 m/,
  ],
  ['at: main 400 m', 'at: mian 400 m', 'U1:', /signals.U1: unknown track "mian". Did you mean "main"/],
  ['at: main 3 km', 'at: main 30 km', 'Mill-Lane:', /crossings.Mill-Lane: 30000 m is not on "main"/],
  ['branch: loop.end', 'branch: loop.start', 'W2:', /points.W2: .*already joined to the points "W1"/],
  ['to: U3', 'to: D3', 'U2-main:', /routes.U2-main: unknown exit from "U2" "D3"/],
  ['at: main 400 m', 'at: main 500 m', 'U1:', /signals.U1: it stands inside the block "WestLine"/],
  [
    '400 m, facing: up',
    '400 m, facing: up, type: automatic',
    'U1:',
    /signals.U1: .*also signalled the other way/,
  ],
  ['approach: 1 km', 'approach: 500 m', 'U3:', /signals.U3: .*outside its approach/],
  ['length: 4 km', 'length: 4 kg', 'length: 4 km', /unit of mass/],
  ['covers: main 2350 m', 'covers: main 2300 m', 'eastern:', /zones.eastern: it overlaps the zone "western"/],
])(
  'a line with "%s" changed to "%s" is refused, with the element and its line',
  ([from, to, at, message]) => {
    expect(() => loadLine(fileWith(SINGLE.replace(from, to)))).toThrow(
      new RegExp(`file.yaml:${lineOf(at)}:\\d+: .*${message.source}`),
    );
  },
);

test('the short form lays out a station list, as a loop where the list returns to its start', () => {
  const { line } = loadLine(fileWith('Stations\n\nKM;Station\n0,0;A\n1,000;B\n2,5;A\n', 'list.csv'));
  expect(line.stations.map(({ name, stops }) => [name, Math.round(stops[0].segment.toM)])).toEqual([
    ['A', 2500],
    ['B', 1000],
  ]);
  expect(line.signals.map(({ way }) => way.segment.toM)).toEqual([10, 343.3, 676.7, 1010, 1385, 1760, 2135]);
  expect(line.signals.at(-1).routes[0].exit.name).toBe('S1');
  expect(() => loadLine(fileWith('station,km\nA,0\nB,2\nTotal,9\n', 'list.csv'))).toThrow(
    /list.csv:4: .*looks like a total/,
  );
  expect(() => loadLine(fileWith('station,km\nA,0\nB,2\nC,1\n', 'list.csv'))).toThrow(
    /list.csv:3: .*further on than "B"/,
  );
});

const track = (id, length, begin, end, connections = '', rest = '') => `
  <track id="${id}"><trackTopology><trackBegin pos="0">${begin}</trackBegin><trackEnd pos="${length}">${end}</trackEnd><connections>${connections}</connections></trackTopology>${rest}</track>`;
const join_ = (id, ref, more = '') => `<connection id="${id}" ref="${ref}" ${more}/>`;
const RAILML = `<railml version="2.3"><infrastructure><tracks>${[
  track(
    'a',
    2000,
    '<openEnd/>',
    '<bufferStop/>',
    `<crossing id="x" pos="500">${join_('x1', 'b2', 'orientation="incoming"')}${join_('x2', 'c1', 'orientation="outgoing"')}</crossing>`,
    `<trackElements><speedChanges><speedChange pos="0" dir="up" vMax="80"/><speedChange pos="900" dir="up" vMax="40"/><speedChange pos="2000" dir="down" vMax="60"/><speedChange pos="700" dir="down" vMax="30"/></speedChanges>
    <gradientChanges><gradientChange pos="1000" slope="12"/></gradientChanges><tunnels><tunnel pos="5"/></tunnels></trackElements>`,
  ),
  track('b', 300, '<openEnd/>', join_('b2', 'x1')),
  track('c', 400, join_('c1', 'x2'), '<openEnd/>'),
].join('')}</tracks></infrastructure></railml>`;

test('railML gives crossings, speeds by direction and gradients, and says what it left out', () => {
  const { line, notes } = loadLine(fileWith(RAILML, 'a.xml'));
  const profile = (heading) =>
    line.ways
      .filter((way) => way.segment.track.name === 'a' && way.heading === heading && !isOutside(way))
      .map(
        ({ segment, limitMps, slope }) => `${segment.fromM}: ${Math.round(3.6 * limitMps)} ${1000 * slope}`,
      );
  expect(profile('up')).toEqual(['0: 80 0', '500: 80 0', '700: 80 0', '900: 40 0', '1000: 40 12']);
  expect(profile('down')).toEqual(['0: 30 0', '500: 30 0', '700: 60 0', '900: 60 0', '1000: 60 -12']);
  expect(line.diamonds).toHaveLength(1);
  expect(fastestRun(line, loadStock('railcar').stock, { from: 'b 100 m', to: 'c.end' }).distanceM).toBe(600);
  expect(notes).toContain('Left out: 1 <tunnel>.');
});

test.for([
  ['version="2.3"', 'version="3.2"', /a.xml:1: .*railML version 3.2/],
  ['<railml version="2.3">', '<railml xmlns="https://www.railml.org/schemas/3.1">', /version 3.1/],
  ['ref="x2"', 'ref="x9"', /a.xml:\d: <connection id="(c1|x2)">: it refers to/],
  ['<bufferStop/>', '', /a.xml:2: <trackEnd>: this end of "a" dangles/],
  ['pos="1000"', 'pos="9000"', /a.xml:3: <gradientChange>: 9000 m is not on the track "a"/],
  ['</tracks>', '', /a.xml:5: this is not valid XML/],
])('railML with "%s" changed to "%s" is refused', ([from, to, message]) =>
  expect(() => loadLine(fileWith(RAILML.replace(from, to), 'a.xml'))).toThrow(message),
);

test('another railtoolkit version is named', () => {
  expect(() =>
    loadLine(fileWith('schema: https://railtoolkit.org/schema/running-path.json\nschema_version: "2024.07"')),
  ).toThrow(/:2:1: .*version 2024.07/);
});

test('all nine running times are within 1 % of the published ones', (context) => {
  const folder = outsideData(context, 'data/trainruns');
  const rows = readFileSync(join(folder, 'running-times.csv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split(','));
  expect(rows).toHaveLength(9);
  for (const [train, path, published] of rows) {
    const { runningTimeS } = fastestRun(
      loadLine(join(folder, `paths/${path}.yaml`)).line,
      loadStock(join(folder, `trains/${train}.yaml`)).stock,
    );
    expect(Math.abs(runningTimeS / published - 1), `${train} on ${path}`).toBeLessThan(0.01);
  }
});

test.for(['eidsvoll', 'twotrack', 'weert'])(
  '%s imports whole, and trains run through it from every open end',
  (name, context) => {
    const file = outsideData(context, `data/railml/${name}.railml`);
    const { line, document } = loadFile(file);
    const count = (tag) => readFileSync(file, 'utf8').match(new RegExp(`<${tag} `, 'g'))?.length ?? 0;
    expect([line.tracks, line.points, line.signals, line.transponders].map(({ length }) => length)).toEqual(
      ['track', 'switch', 'signal', 'balise'].map(count),
    );
    expect(drawingOf(loadLine(fileWith(stringify(document), `${name}.yaml`)).line)).toEqual(drawingOf(line));

    const ends = line.ways
      .filter((way) => !isOutside(way) && way.next && isOutside(way.next))
      .map(({ segment, heading }) => `${segment.track.name}.${heading === 'up' ? 'end' : 'start'}`);
    for (const from of ends) {
      const arrivals = ends.filter((to) => {
        const railway = railwayOn(line);
        const train = railway.put('A', from, from.endsWith('start') ? 'up' : 'down');
        try {
          railway.send(train, to);
        } catch (error) {
          return expect(error.message).toContain('no way leads') && false;
        }
        railway.runFor(3000);
        return expect([railway.breach, train.hasLeft], `${from} to ${to}`).toEqual([undefined, true]) || true;
      });
      expect(arrivals, from).not.toEqual([]);
    }
  },
);

test.for(['yamanote', 'keihin-tohoku'])('the shipped %s has the published stations', (name, context) => {
  const stopsOf = ({ line }) => [
    line.tracks[0].lengthM,
    ...line.stations.map(({ name, stops }) => [name, stops[0].segment.toM]),
  ];
  expect(stopsOf(loadLine(name))).toEqual(stopsOf(loadLine(outsideData(context, `data/tokyo/${name}.csv`))));
});
