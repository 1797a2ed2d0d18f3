// The benchmarks' own steps. They use only what any user's steps can.
import { defineStep } from 'safeside';

const define = (pattern, action) => defineStep({ pattern, action, timeoutMs: Infinity });

define('{signal} counts to {int}', async (rig, signal, count) => {
  for (let number = 1; number <= count; number++) await rig.set(signal, number);
});

// Each value is the time at which it was due, so its datagram shows how late it was.
define('{signal} is set {int} times, every {int} ms', async (rig, signal, count, periodMs) => {
  const startMs = Math.ceil(rig.now());
  for (let tick = 1; tick <= count; tick++) {
    const dueMs = startMs + tick * periodMs;
    await rig.wait(Math.max(0, dueMs - rig.now()));
    await rig.set(signal, dueMs);
  }
});

define(
  '{signal} follows {signal} {int} times, {int} ms apart',
  async (rig, answer, question, count, pauseMs) => {
    for (let number = 1; number <= count; number++) {
      await rig.wait(pauseMs);
      await rig.set(question, number);
      await rig.becomes(answer, number, '5 s');
    }
  },
);
