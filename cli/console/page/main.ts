// Starts the page, and hands each view to its panels.
import type { ScenarioView, View } from '../view.js';
import { showCab } from './cab.js';
import { ask, connect, keepPlace, kept } from './connection.js';
import { byId, clockText, html, say, setRows, show } from './dom.js';
import { showManual } from './manual.js';
import { showPanel } from './panel.js';
import { showTraces } from './traces.js';
import { showTransport } from './transport.js';

const MARKS: Partial<Record<string, string>> = {
  pass: '✓',
  fail: '✗',
  running: '▶',
  done: '·',
  stopped: '⊘',
  waiting: '',
  'not-run': '–',
};
/** A click that was meant for the last prompt is no answer to the next. */
const READING_MS = 400;
const MOST_NAMED = 3;

const stop = byId<HTMLButtonElement>('stop');
const filter = byId<HTMLInputElement>('filter');
const view = {} as View;
let promptedMs = 0;

function showWarnings(warnings: string[]): void {
  if (byId('warnings').textContent !== warnings.join(''))
    byId('warnings').replaceChildren(...warnings.map((warning) => html('p', {}, warning)));
}

function showDevices(id: string, word: string, names: string[]): void {
  show(id, names.length > 0);
  say(id, `${word}: ${names.length > MOST_NAMED ? `${names.length} devices` : names.join(', ')}`);
  byId(id).title = names.join(', ');
}

function showStatus({ status, refusal, transport }: View): void {
  say('title', status.title);
  say('activity', status.activity);
  byId('activity').title = status.activity;
  show('caveats', status.caveats.length > 0);
  say('caveats', status.caveats.join(' '));
  showDevices('real', 'Real', status.real);
  showDevices('emulated', 'Emulated', status.emulated);
  const isRunning = status.isDriving || transport?.isGrowing;
  show('replay', transport && !(transport.isLive && isRunning));
  say(
    'replay',
    isRunning
      ? 'NOT LIVE. This is a replay, and the bench has moved on. Press "Live" to see it or work it.'
      : 'NOT LIVE. This is a recording.',
  );
  document.body.classList.toggle('is-replay', transport?.isLive === false);
  show('watching', status.role === 'watch');
  show('report', status.report);
  byId<HTMLAnchorElement>('report').href = status.report ?? '';
  stop.disabled = status.role !== 'control' || !status.isDriving;
  showWarnings([...status.warnings, ...(refusal ? [refusal] : [])]);
  document.body.classList.remove('is-stale');
}

function showPrompt({ prompt, status }: View): void {
  show('prompt', prompt);
  say('prompt-text', prompt?.text ?? '');
  for (const id of ['prompt-done', 'prompt-no']) show(id, status.role === 'control');
  promptedMs = performance.now();
  if (prompt) byId('prompt').focus();
}

function showScenario(scenario: ScenarioView | null): void {
  say('scenario', scenario ? [scenario.verdict, scenario.title].filter(Boolean).join(': ') : 'No scenario');
  byId('scenario').title = scenario?.title ?? '';
  const item = (state: string, text: string, notes: string[]): HTMLElement =>
    html(
      'li',
      { class: state },
      html('b', {}, `${MARKS[state] ?? '?'} ${state}`),
      html('span', {}, text),
      ...notes.map((note) => html('small', {}, note)),
    );
  const items = (scenario?.steps ?? []).map(({ state, text, notes }) => item(state, text, notes));
  const others = (scenario?.notes ?? []).map((note) =>
    html('li', {}, html('b', {}, 'note'), html('span', {}, note)),
  );
  byId('step-list').replaceChildren(...items, ...others);
  const shown =
    items.find(({ className }) => ['fail', 'error', 'inconclusive'].includes(className)) ??
    (items.some(({ className }) => className === 'running') ? undefined : others.at(-1)) ??
    items.findLast(({ className }) => className !== 'waiting' && className !== 'not-run');
  shown?.scrollIntoView({ block: 'nearest' });
}

function showTraffic({ health, frames }: View): void {
  show('traffic', health?.links.length);
  say('lateness', health?.lateness ?? '');
  setRows(
    'links',
    ['Link', 'Type', 'Sent', 'Heard', 'Noise', 'State'],
    (health?.links ?? []).map(({ name, type, sent, heard, noise, state, isTroubled }) => ({
      cells: [name, type, ...[sent, heard, noise].map(String), isTroubled ? `! ${state}` : state],
      style: isTroubled ? 'troubled' : undefined,
    })),
  );
  setRows(
    'frames',
    ['Time', 'Link', '', 'Meaning', 'Bytes'],
    frames.map(({ timeMs, link, direction, meaning, hex }) => ({
      cells: [clockText(timeMs, 3), link, direction, meaning, hex],
    })),
  );
}

function draw(changes: Partial<View>): void {
  Object.assign(view, changes);
  showStatus(view);
  if ('prompt' in changes) showPrompt(view);
  // A journal that cannot be shown leaves the rest out.
  if (!('frames' in view)) return;
  if ('frames' in changes || 'health' in changes) showTraffic(view);
  showTransport(view);
  showManual(view);
  showCab(view.cab, view.line);
  showPanel(view.diagram, view.line, view.cab?.train);
  showTraces(view);
  // The list is scrolled once the other panels have taken their room.
  if ('scenario' in changes || 'diagram' in changes) showScenario(view.scenario);
  keepPlace(view.transport);
}

stop.onclick = () => ask({ type: 'stop' });
filter.value = kept.choice?.filter ?? '';
filter.oninput = () => ask({ type: 'choose', filter: filter.value });
for (const [id, isDone] of [
  ['prompt-done', true],
  ['prompt-no', false],
] as const)
  byId(id).onclick = () => {
    if (view.prompt && performance.now() - promptedMs > READING_MS)
      ask({ type: 'answer', id: view.prompt.id, isDone });
  };
connect(draw, (reason) => {
  showWarnings([...(view.status?.warnings ?? []), reason]);
  stop.disabled = true;
  show('replay', true);
  say('replay', 'NOT LIVE. This page has no connection.');
  document.body.classList.add('is-stale');
});
