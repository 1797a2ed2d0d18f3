// Runs trains round a loop with the monitors on, and prints what it cost: `loop.mjs LINE TRAINS HOURS [atc]`.
import { loadLine, loadStock } from '../../dist/rig/line/load.js';
import { Railway } from '../../dist/rig/line/running/railway.js';

const [file, count, hours, atc] = process.argv.slice(2);
const [{ line }, { stock }] = [loadLine(file), loadStock('commuter')];
const [{ AtcLine }, { equip }] = atc
  ? await Promise.all(
      ['atc-line', 'fleet'].map((name) => import(`../../dist/systems/digital-atc/${name}.js`)),
    )
  : [{}, {}];
const startMs = performance.now();
const railway = new Railway(line);
const trains = Array.from({ length: Number(count) }, (_, index) => {
  const { way } = line.signals[Math.floor((index * line.signals.length) / count)];
  return railway.place(String(index), stock, { way, intoM: way.lengthM - 5 });
});
const fitted = atc && new AtcLine(railway);
for (const train of fitted ? trains : []) equip(fitted, train, 'digital');
for (const train of trains) railway.dispatch(train, 'timetable');
railway.advanceTo(hours * 3_600_000);
const simulatingS = (performance.now() - startMs) / 1000;
if (railway.breach) throw new Error(railway.breach.text);

globalThis.gc?.();
const heapMb = process.memoryUsage().heapUsed / 2 ** 20;
console.log(
  JSON.stringify({
    simulatingS,
    heapMb,
    km: trains.reduce((sum, train) => sum + railway.move(train).runM, 0) / 1000,
  }),
);
