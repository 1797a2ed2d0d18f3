// The controls of a replay.
import type { Transport, View } from '../view.js';
import { ask } from './connection.js';
import { byId, clockText, say, setOptions, show } from './dom.js';

const SPEEDS = [0.1, 0.5, 1, 2, 5, 10, 30, 100].map((speed): [string, string] => [
  String(speed),
  `${speed}×`,
]);
const SEEK_MS = 60;

const [speed, pace, marks] = ['speed', 'pace', 'marks'].map((id) => byId<HTMLSelectElement>(id)) as [
  HTMLSelectElement,
  HTMLSelectElement,
  HTMLSelectElement,
];
const slider = byId<HTMLInputElement>('time');
let latest: Transport | undefined;
let movedMs = -Infinity;
let seeking: number | undefined;

setOptions(speed, SPEEDS);
setOptions(pace, [...SPEEDS, ['0', 'flat out']]);
speed.value = '1';
const play = (isPlaying: boolean): void => ask({ type: 'play', isPlaying, speed: Number(speed.value) });
const isMoving = (): boolean => latest?.isPlaying ?? false;
byId('play').onclick = () => play(!isMoving());
speed.onchange = () => latest?.isLive || play(isMoving());
pace.onchange = () => ask({ type: 'pace', pace: Number(pace.value) });
marks.onchange = () => ask({ type: 'jump', mark: Number(marks.value) });
byId('failure').onclick = () => ask({ type: 'jump', mark: 'failure' });
byId('live').onclick = () => ask({ type: 'jump', mark: 'live' });
slider.oninput = () => {
  movedMs = performance.now();
  seeking ??= setTimeout(() => {
    seeking = undefined;
    ask({ type: 'seek', timeMs: Number(slider.value) });
  }, SEEK_MS);
};

export function showTransport({ transport, marks: all, scenario, status }: View): void {
  show('transport', transport);
  if (!transport) return;
  const { timeMs, lengthMs, isLive, isPlaying, isGrowing } = (latest = transport);
  slider.max = String(lengthMs);
  // A hand on the slider is ahead of the view.
  if (performance.now() - movedMs > 600) slider.value = String(timeMs);
  slider.setAttribute('aria-valuetext', clockText(timeMs));
  say('clock', `${clockText(timeMs)} / ${clockText(lengthMs)}`);
  say('play', isPlaying ? 'Pause' : isLive && status.isDriving ? 'Replay from here' : 'Play');
  say('live', status.isDriving || isGrowing ? 'Live' : 'End');
  byId('live').setAttribute('aria-pressed', String(isLive));
  show('marks', all.length > 1);
  if (document.activeElement !== marks) {
    setOptions(
      marks,
      all.map(({ title, verdict }, index) => [
        String(index),
        `${verdict ?? (isGrowing && index === all.length - 1 ? 'running' : 'cut short')}: ${title}`,
      ]),
    );
    marks.value = String(scenario?.mark ?? 0);
  }
  byId<HTMLButtonElement>('failure').disabled = all.every(({ verdict = 'pass' }) => verdict === 'pass');
  show('pacing', transport.pace !== undefined);
  pace.disabled = status.role !== 'control';
  if (document.activeElement !== pace) pace.value = String(transport.pace);
}
