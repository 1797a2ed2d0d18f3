// A stand-in device that knows its own true waveform, and misbehaves on its link as a case says.
import { LINKS } from './links.js';

export class Device {
  /** When the first step began, and when each order to go arrived. */
  startMs = Infinity;
  orderedMs = [];
  #counters = new Map();
  #sent = [];
  #replayed = 0;
  #freeMs = 0;
  #listeners = [];
  #hasRestarted = false;

  constructor(drawn, clock, link) {
    Object.assign(this, { drawn, clock, link });
    const hear = LINKS[drawn.link].serve(this);
    link.listen({ data: hear, lost: () => {} });
  }

  get refuses() {
    return this.drawn.troubles.some(({ name }) => name === 'refusal');
  }

  get noValueText() {
    return ['+9.91E+37', '-9.9E37', 'OVERLOAD'][Math.floor(3 * this.#suffers('invalid').draw)];
  }

  /** When a signal turns over, in run time. */
  edgesOf(name) {
    const { early, response } = this.drawn.waves[name];
    return [
      ...early.map((atMs) => this.startMs + atMs),
      ...response.map((atMs) => (this.orderedMs[0] ?? Infinity) + atMs),
    ].map((atMs) => Math.round(atMs * 1000) / 1000);
  }

  truth(name) {
    return (
      (this.drawn.waves[name].initial +
        this.edgesOf(name).filter((atMs) => atMs <= this.clock.now()).length) %
      2
    );
  }

  reading(name) {
    return this.#suffers('invalid') ? NaN : this.truth(name);
  }

  begin() {
    this.startMs = this.clock.now();
    const { troubles, waves } = this.drawn;
    const invalid = troubles
      .filter(({ name }) => name === 'invalid')
      .flatMap(({ fromMs, toMs }) => [fromMs, toMs]);
    const restarts = troubles
      .filter(({ name, draw }) => name === 'restart' && draw < 0.5)
      .map(({ toMs }) => toMs);
    this.#announce(this.startMs, [...waves.a.early, ...waves.b.early, ...invalid, ...restarts]);
  }

  /** False if it is refused. */
  hearOrder(value) {
    if (!value) return true;
    if (this.refuses) return false;
    const { a, b } = this.drawn.waves;
    if (this.orderedMs.push(this.clock.now()) === 1)
      this.#announce(this.clock.now(), [...a.response, ...b.response]);
    return true;
  }

  every(action) {
    const beat = (atMs) =>
      this.clock.at(atMs, () => {
        action();
        beat(atMs + this.drawn.cycleMs);
      });
    beat(this.drawn.phase * this.drawn.cycleMs);
  }

  onChange(listener) {
    this.#listeners.push(listener);
    this.clock.at(this.drawn.cycleMs + 1, listener);
  }

  adapterSays(bytes) {
    this.link.send(bytes);
  }

  reply(frame) {
    const [loss, delay] = [this.#suffers('loss'), this.#suffers('delay')];
    if (this.#suffers('silence') || (loss && (this.clock.now() * 7919) % 1 < loss.draw)) return;
    // It answers in order, so a late reply holds up those behind it.
    this.#freeMs = Math.max(this.#freeMs, this.clock.now() + 1 + (delay ? 900 * delay.draw : 0));
    this.clock.at(this.#freeMs, () => this.link.send(frame));
  }

  sendCounted(telegram, frameOf) {
    if (this.#suffers('restart')) return void (this.#hasRestarted = true);
    if (this.#hasRestarted)
      // A restart that happens to continue the count leaves no trace, so this one does not.
      for (const [name, last] of this.#counters) this.#counters.set(name, last === 255 ? 0 : -1);
    this.#hasRestarted = false;
    const number =
      ((this.#counters.get(telegram) ?? this.drawn.counter + 100 * this.#counters.size) + 1) % 256;
    this.#counters.set(telegram, number);

    const replay = this.#suffers('replay');
    if (replay && this.#sent.length > 0) {
      // Old frames that count up from 0 are a restart, for all that anyone can tell.
      const old = this.#sent.slice(-1 - Math.floor(4 * replay.draw));
      const loop = old.some((one) => one.number <= 2) ? old.slice(-1) : old;
      return this.link.send(loop[this.#replayed++ % loop.length].frame);
    }
    const frame = frameOf(number);
    const loss = this.#suffers('loss');
    // A change that is lost alone leaves no trace either, so it is damaged on its way.
    const isLost = loss && (this.clock.now() * 7919) % 1 < loss.draw;
    if (isLost && telegram === 'state')
      return this.link.send(Buffer.of(...frame.subarray(0, -1), ~frame.at(-1)));
    if (isLost || this.#suffers('silence')) return;
    this.#sent = [...this.#sent.slice(-3), { number, frame }];
    this.link.send(frame);
  }

  #announce(fromMs, timesMs) {
    for (const atMs of timesMs)
      for (const listener of this.#listeners) this.clock.at(fromMs + atMs + 0.001, listener);
  }

  #suffers(sort) {
    const atMs = this.clock.now() - this.startMs;
    return this.drawn.troubles.find(
      ({ name, fromMs, toMs }) => name === sort && fromMs <= atMs && atMs < toMs,
    );
  }
}
