import { InputError, stepGroup, type Rig } from 'safeside';
import { named } from 'safeside/line';
import { Field, type Sort } from '../field.js';
import { linkSettingsOf } from './simulator.js';

export const steps = stepGroup('An interlocking over SCI');
const { Given, Then } = steps;

const LOOK_MS = 50;
const fields = new WeakMap<Rig, Map<string, Field>>();

function play(rig: Rig, device: string, sort: Sort, name: string): void {
  const { backstage, line } = rig;
  const [link, { backdrop }, { railway }] = [backstage.link(device), backstage, line];
  const elements = { points: railway.line.points, signal: railway.line.signals, block: railway.line.blocks };
  if (!Object.hasOwn(elements, sort)) throw new InputError('SCI has no telegrams here for a crossing.');
  named<{ index: number; name: string }>(sort, elements[sort], name);
  backstage.observe(`${device}.datagrams`);
  if (sort !== 'block') line.decidedBy(backstage.device(device).name, sort, name);
  if (!backdrop) return;
  const own = fields.get(rig) ?? fields.set(rig, new Map()).get(rig)!;
  if (!own.has(link)) {
    const toLink = backdrop.tap(link, (frame) => field.hearFrame(frame));
    const act = (action: () => void): void => line.react(action);
    const field = new Field(railway, linkSettingsOf(rig, link), {
      timers: backdrop.timers,
      random: () => rig.random(),
      toLink,
      act,
    });
    backdrop.onEnd(() => field.close());
    own.set(link, field);
  }
  line.act(() => own.get(link)!.play(sort, name));
}

Given(
  '{string} controls the {element} {string} over SCI',
  "The rig plays its object controller toward that device. The line's own interlocking no longer works it.",
  play,
);

Given(
  '{string} controls the whole line over SCI',
  'The same for all points, signals and blocks, over one connection.',
  (rig, device: string) => {
    const { points, signals, blocks } = rig.line.railway.line;
    for (const [sort, all] of [
      ['points', points],
      ['signal', signals],
      ['block', blocks],
    ] as const)
      for (const { name } of all) play(rig, device, sort, name);
  },
);

Then(
  'every such element is initialised within {duration}',
  'Each has had its version checked and its status asked for.',
  async (rig, duration: string) => {
    const waiting = (): string[] => [...(fields.get(rig)?.values() ?? [])].flatMap((field) => field.waiting);
    const untilMs = rig.now() + rig.milliseconds(duration);
    if (!fields.has(rig) && !rig.backstage.isDryRun)
      throw new InputError('no element is controlled over SCI yet.');
    while (waiting().length > 0 && rig.now() + LOOK_MS <= untilMs) await rig.wait(LOOK_MS);
    await rig.backstage.expectNo(
      waiting().length > 0 ? `not ${waiting().join(', ')}` : undefined,
      'every element to be initialised',
    );
  },
);
