// The panel of manual mode.
import type { Action, View } from '../view.js';
import { ask } from './connection.js';
import { byId, html, say, setOptions, show } from './dom.js';

type Control = HTMLInputElement | HTMLSelectElement;

const [chooser, devices] = [byId<HTMLSelectElement>('action'), byId<HTMLSelectElement>('devices')];
const gherkin = byId<HTMLTextAreaElement>('gherkin');
/** A bench with more devices than this starts with one, since each is polled all the time. */
const FEW_DEVICES = 8;
const LAST_WAIT = / +And I wait .*\n$/;
let latest: View | undefined;
let form = '';

const controls = (): Control[] => [...byId('fields').querySelectorAll<Control>('input, select')];

function hintsOf({ manual, line, diagram }: View, hints: Action['fields'][number]['hints']): string[] {
  const names = (list: readonly { name?: string }[] = []): string[] => list.flatMap(({ name }) => name ?? []);
  const marked = (sort: string): string[] => names(diagram?.marks.filter((mark) => mark.sort === sort));
  const values = controls().map(({ value }) => value);
  const elements = {
    block: names(diagram?.blocks),
    points: names(diagram?.joins),
    signal: marked('signal'),
    crossing: marked('crossing'),
  };
  const lists = {
    values: Object.entries(manual!.outputs).find(([name]) => name === values[0])?.[1] ?? [],
    trains: names(line?.trains),
    places: [
      ...marked('station'),
      ...marked('signal'),
      ...names(diagram?.tracks).flatMap((name) => [`${name} 250 m`, `${name}.end`]),
    ],
    routes: names(diagram?.routes),
    elements: Object.entries(elements).find(([sort]) => values.includes(sort))?.[1] ?? [],
  };
  return hints ? [...new Set(lists[hints])] : [];
}

function showForm(view: View): void {
  const { actions } = view.manual!;
  setOptions(
    chooser,
    actions.map(({ id, title }) => [id, title]),
  );
  const { fields } = actions.find(({ id }) => id === chooser.value)!;
  if (form !== JSON.stringify(fields))
    byId('fields').replaceChildren(
      ...fields.map(({ name, choices, usual }, index) => {
        const input = {
          list: `hints-${index}`,
          value: usual,
          required: '',
          maxlength: 200,
          autocomplete: 'off',
        };
        const control = html(choices ? 'select' : 'input', { 'aria-label': name, ...(choices ? {} : input) });
        if (choices) setOptions(control, choices);
        return html('label', {}, `${name} `, control, html('datalist', { id: `hints-${index}` }));
      }),
    );
  form = JSON.stringify(fields);
  const [{ name, example } = {}] = fields.filter(({ example }) => example);
  say(
    'example',
    example ? `${name}: ${example}, such as "${view.diagram?.tracks[0]?.name ?? 'main'} 250 m".` : '',
  );
  fields.forEach(({ hints }, index) => setOptions(byId(`hints-${index}`), hintsOf(view, hints)));
}

export function showManual(view: View): void {
  const { manual, offer } = (latest = view);
  show('manual', manual ?? offer);
  for (const id of ['act', 'example', 'release']) show(id, manual?.isOwn);
  byId('act').inert = view.transport?.isLive === false;
  show('offer', offer);
  for (const id of ['copy', 'gherkin']) show(id, manual);
  say('refusal', manual?.refusal ?? '');
  if (manual?.isOwn) showForm(view);
  // Its last wait grows all the time, which must not undo a selection or the word "Copied".
  const isSame = gherkin.value.replace(LAST_WAIT, '') === manual?.gherkin.replace(LAST_WAIT, '');
  if (manual && !(isSame && document.activeElement === gherkin)) gherkin.value = manual.gherkin;
  if (!isSame) say('copy', 'Copy as Gherkin');
  if (!offer || byId('demonstrations').hasChildNodes()) return;
  say('profile', `the bench "${offer.profile}"`);
  setOptions(devices, offer.devices);
  for (const option of devices.options)
    option.selected = option.index === 0 || offer.devices.length <= FEW_DEVICES;
  offer.demonstrations.forEach((title, index) => {
    byId('demonstrations').appendChild(html('button', {}, title)).onclick = () =>
      ask({ type: 'demonstrate', index });
  });
}

chooser.onchange = () => showForm(latest!);
byId('act').onsubmit = (event) => {
  event.preventDefault();
  ask({ type: 'act', action: chooser.value, values: controls().map(({ value }) => value) });
};
byId('take').onsubmit = (event) => {
  event.preventDefault();
  ask({ type: 'manual', devices: [...devices.selectedOptions].map(({ value }) => value) });
};
byId('release').onclick = () => ask({ type: 'release' });
byId('copy').onclick = async () => {
  gherkin.value = latest!.manual!.gherkin;
  gherkin.select();
  try {
    await navigator.clipboard.writeText(gherkin.value);
    say('copy', 'Copied');
  } catch {
    // A browser gives the clipboard only to a page from its own machine.
    say('copy', 'Selected: press Ctrl-C');
  }
};
