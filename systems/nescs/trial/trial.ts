// NESCS and a relay system beside the same trains. As in the real trial, drivers obey neither, but the line's
// own signals.
import { after, compare, fileBeside, loadRules, type Compared, type Value } from 'safeside';
import { named, type Block, type Port, type Railway } from 'safeside/line';
import { Receiver } from '../field/receiver.js';
import { DEPARTURE_MS, ENTRY_MS, LAMPS } from '../field/signal-fc.js';
import { Prototype, type Terminals } from './prototype.js';
import { OutputRecord } from './record.js';
import { RelayBlock } from './relay-block.js';
import { trialNetwork } from './site.js';

export const TRIAL_LINE = 'nescs-trial';
/** The shipped train whose code is `high-braking`. */
export const GOOD_BRAKES = 'commuter-2';
/** Longer than any explained difference, so that one at the end of a stretch is seen whole. */
export const MARGIN_MS = 5000;

/** What is compared, by the pin of an FC at which it is seen. The aspect is made of the lamps. */
export const OUTPUTS = {
  'p-transponder': 'ats-p',
  's-transponder': 'ats-s',
  'output-1': 'relay-1',
  'output-2': 'relay-2',
};

const ASPECTS = new Map([
  ['red', 'stop'],
  ['yellow', 'caution'],
  ['yellow green', 'reduced'],
  ['green', 'clear'],
]);
const CODE_MS = 100;

export class Trial {
  private readonly records = [new OutputRecord('NESCS'), new OutputRecord('relay system')] as const;
  private readonly rules = loadRules(fileBeside(import.meta.url, 'rules.yaml'));
  private readonly prototype: Prototype;

  constructor(
    private readonly railway: Railway,
    device?: { place: string; port: Port },
  ) {
    this.prototype = new Prototype(trialNetwork(), railway, device);
    for (const { units } of trialNetwork().tracks) {
      const names = units.map(({ name }) => name);
      const signals = names.slice(0, -1);
      const relays = new RelayBlock(railway, signals, (signal, outputs) => {
        for (const [output, value] of Object.entries(outputs))
          this.records[1].note(`${signal}.${output}`, value, railway.now());
      });
      signals.forEach((signal, index) => {
        this.watchOutputs(signal);
        this.passCodes(signal);
        this.shuntBlock(signal, names[index + 1]!, index === signals.length - 1, relays);
      });
      this.repeatHome(names.at(-1)!, relays);
    }
  }

  /** Both must have been recorded for the margin around this stretch. */
  compare(fromMs: number, toMs: number): Compared {
    const [a, b] = this.records.map((record) => record.take(fromMs - MARGIN_MS, toMs + MARGIN_MS));
    return compare(a!, b!, this.rules, { fromMs, toMs });
  }

  private at(unit: string): Terminals {
    return this.prototype.terminals.get(unit)!;
  }

  private note(signal: string, output: string, value: Value): void {
    this.records[0].note(`${signal}.${output}`, value, this.railway.now());
  }

  private watchOutputs(signal: string): void {
    const lit = new Set<string>();
    for (const lamp of LAMPS)
      this.at(signal).watch(lamp, (isLit) => {
        lit[isLit ? 'add' : 'delete'](lamp);
        const lamps = LAMPS.filter((one) => lit.has(one)).join(' ');
        this.note(signal, 'aspect', ASPECTS.get(lamps) ?? (lamps || 'dark'));
      });
    for (const [pin, output] of Object.entries(OUTPUTS))
      this.at(signal).watch(pin, (value = 'unseen') => this.note(signal, output, value));
    this.at(signal).set({ 'contact-1': true });
  }

  private passCodes(signal: string): void {
    const { railway } = this;
    this.note(signal, 'approach', false);
    railway.listeners.push({
      transponder: ({ stock }, { name }) => {
        if (name !== signal) return;
        this.note(signal, 'approach', stock.name === GOOD_BRAKES);
        this.at(signal).set({ 'passing-code': stock.name === GOOD_BRAKES ? 'high-braking' : 'normal' });
        after(railway, CODE_MS, () => this.at(signal).set({ 'passing-code': 'none' }));
      },
      passed: (_, way) => way.signal?.name === signal && this.note(signal, 'approach', false),
    });
  }

  private shuntBlock(signal: string, next: string, isLast: boolean, relays: RelayBlock): void {
    const { railway } = this;
    const halves = named('signal', railway.line.signals, signal).routes[0]!.blocks as [Block, Block];
    const isShunted = ({ index }: Block): boolean => railway.wayside.blocks[index]!.trains.length > 0;
    // An interface FC has no receiver of its own, and takes the contact of one.
    const outer = new Receiver(railway, { entryMs: ENTRY_MS, departureMs: DEPARTURE_MS }, () =>
      this.at(next).set({ 'contact-2': outer.isClear }),
    );
    if (isLast) outer.hear(false);
    const hear = [
      (isOn: boolean) => this.at(signal).set({ 'own-shunt': isOn }),
      (isOn: boolean) => (isLast ? outer.hear(isOn) : this.at(next).set({ 'rear-shunt': isOn })),
    ];
    halves.forEach((half, index) => {
      const state = railway.wayside.blocks[half.index]!;
      const own = state.equipment;
      state.equipment = () => {
        own();
        hear[index]!(isShunted(half));
        relays.shunt(signal, halves.some(isShunted));
      };
    });
  }

  private repeatHome(name: string, relays: RelayBlock): void {
    const { railway } = this;
    const home = named('signal', railway.line.signals, name);
    const repeat = (): void => {
      const showsProceed = railway.wayside.signals[home.index]!.shown !== 'stop';
      this.at(name).set({ 'contact-1': showsProceed, 'contact-3': true });
      relays.home(showsProceed);
    };
    railway.listeners.push({ signal: (signal) => signal === home && repeat() });
    repeat();
  }
}
