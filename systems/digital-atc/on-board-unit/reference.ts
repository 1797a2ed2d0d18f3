// The reference unit of docs/interfaces/atc-on-board.md. Both of its control units hear everything, and the
// first sound one is obeyed.
import { gunzipSync } from 'node:zlib';
import { every, MAX_FILE_BYTES, PoweredDevice, prefixed, type Values } from 'safeside';
import type { Sides } from '../on-board/boards.js';
import { PARTS, Supervisor, type Parts } from '../on-board/supervisor.js';
import { parseDatabase, type Database } from '../patterns/database.js';
import { fieldsOf, FIX_FIELDS, MESSAGE_FIELDS, PART_NAMES, SLOTS } from './pins.js';
import { Recorder } from './recorder.js';

const NO_RECORD = { number: 0, speed: 0, emergency: false, notch: 0, 'failed-parts': 0 };

const codeOf = (name = '0'): number => Number(name.slice(name.indexOf('/') + 1));

export class OnBoardUnit extends PoweredDevice {
  protected readonly lossMs = this.context.parameter('loss-time', 'ms');
  protected readonly warningS = this.context.parameter('warning-time', 's');
  protected readonly tachometerMs = this.context.parameter('tachometer-time', 'ms');
  protected readonly reachM = this.context.parameter('reach', 'm');
  protected readonly unlocatedKmh = this.context.parameter('unlocated-speed', 'km/h');
  protected readonly overrunKmh = this.context.parameter('overrun-margin', 'km/h');
  protected readonly recordMs: number = 300;
  protected readonly inspectionMs: number = 500;
  protected readonly dialKmh: number = 110;
  protected readonly parts: Parts = PARTS;
  protected controls: Supervisor[] = [];
  protected recorder = new Recorder();
  private readonly sides: Sides[number][] = SLOTS.map(() => undefined);
  private image = '';

  override start(): void {
    this.pins.onHeard((values) => this.hear(values));
    super.start();
  }

  protected get active(): Supervisor {
    return this.controls[Number(this.hasFailed('control-1'))]!;
  }

  protected powerUp(): void {
    this.pins.set({ 'failed-part': this.inspect()[0] ?? 'none' });
    this.restart();
    every(this.timers, this.recordMs, () => this.record());
    every(this.timers, this.inspectionMs, () =>
      this.pins.set({ 'failed-part': this.inspect()[0] ?? 'none' }),
    );
  }

  protected powerDown(): void {}

  protected onChange(): void {}

  protected scan(): void {
    const hasFailed = !this.hasOne('control') || !this.hasOne('database');
    for (const control of this.controls) control.supervise(this.timers.now(), hasFailed);
    this.pins.set(this.outputs(this.active));
  }

  protected outputs(control: Supervisor): Values {
    const { emergency, brakingFor, permission, locator, odometer } = control;
    const { selection, path } = locator;
    const cabKmh = Math.min(
      this.dialKmh,
      this.toStep(emergency ? 0 : (brakingFor?.toKmh ?? 3.6 * permission.speedMps)),
    );
    return {
      emergency: emergency !== undefined,
      notch: control.brake.notch,
      'approach-lamp': control.isApproaching,
      'cab-speed': cabKmh,
      'red-zero': cabKmh === 0,
      braking: emergency
        ? 'emergency'
        : !brakingFor
          ? 'none'
          : brakingFor.toKmh === undefined
            ? 'ceiling'
            : 'pattern',
      reason: control.reason,
      distance: control.toStopM,
      permitted: 3.6 * permission.speedMps,
      stop: codeOf(path.at(-1)?.name),
      block: codeOf(path[0]?.name),
      company: selection?.database.company ?? 0,
      located: locator.isLocated,
      'to-go': locator.toGoM(odometer.runAt(this.timers.now())),
      accepted: control.accepted % 256,
      board: selection ? 1 + (selection.slot >> 1) : 0,
      side: selection ? ['old', 'new'][selection.slot & 1]! : 'none',
      version: selection?.zone.version ?? 0,
    };
  }

  protected toStep(kmh: number): number {
    return 5 * Math.floor(kmh / 5 + 1e-6);
  }

  protected hasFailed(part: string): boolean {
    return this.pins.is(`fail-${part}`);
  }

  protected hasOne(pair: string): boolean {
    return !this.hasFailed(`${pair}-1`) || !this.hasFailed(`${pair}-2`);
  }

  protected inspect(): string[] {
    return PART_NAMES.filter((part) => this.hasFailed(part));
  }

  protected listening(): Supervisor[] {
    return this.controls;
  }

  protected read(text: string): Database {
    return parseDatabase(text);
  }

  private restart(): void {
    const { lossMs, tachometerMs, warningS, reachM, unlocatedKmh, overrunKmh } = this;
    const figures = { lossMs, tachometerMs, warningS, reachM, unlocatedKmh, overrunKmh };
    this.controls = [1, 2].map(() => new Supervisor([...this.sides], figures, this.parts));
  }

  private hear(values: Values): void {
    const nowMs = this.timers.now();
    for (const control of this.listening()) {
      if ('pulses' in values)
        control.hearTachometer(Number(values.pulses), Number(values['pulse-time']), nowMs);
      if ('message-unit' in values && values['message-unit'] !== 0)
        control.hearMessage(fieldsOf('message', MESSAGE_FIELDS, values), nowMs);
      if ('fix-unit' in values && this.hasOne('transponder'))
        control.hearFix(fieldsOf('fix', FIX_FIELDS, values), nowMs);
    }
    if ('recall' in values)
      this.pins.set(prefixed('recalled-', this.recorder.recall(Number(values.recall)) ?? NO_RECORD));
    if (SLOTS.includes(String(values['load-slot']))) this.load(values);
  }

  private load(values: Values): void {
    const image = ((values['load-first'] ? '' : this.image) + String(values['load-data'])).slice(
      0,
      MAX_FILE_BYTES,
    );
    this.image = values['load-last'] ? '' : image;
    if (!values['load-last']) return;
    const slot = SLOTS.indexOf(String(values['load-slot']));
    try {
      const unpack = (): string =>
        gunzipSync(Buffer.from(image, 'hex'), { maxOutputLength: MAX_FILE_BYTES }).toString();
      this.sides[slot] = image === '' ? undefined : this.read(unpack());
    } catch {
      this.sides[slot] = 'damaged';
    }
    this.restart();
    this.pins.set({ ...this.outputs(this.active), loads: (this.pins.amount('loads') + 1) % 16 });
  }

  private record(): void {
    const { recorder, active } = this;
    const record = {
      number: 0,
      speed: 3.6 * active.odometer.speedMps,
      emergency: active.emergency !== undefined,
      notch: active.brake.notch,
      'failed-parts': this.inspect().reduce((bits, part) => bits | (1 << PART_NAMES.indexOf(part)), 0),
    };
    recorder.store(record);
    record.number = recorder.number;
    this.pins.set({ record: recorder.number });
  }
}
