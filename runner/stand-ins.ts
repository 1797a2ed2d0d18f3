// Stands in for the devices that a bench lacks, in a dry run.
import { unwiredSignal } from '../hardware-profiles/signals.js';
import type { BenchPlan } from '../rig/core/bench.js';
import { kinds, kindsNamed } from '../rig/device/kinds.js';
import { loadSystemsWith } from '../rig/core/shipped-systems.js';

/** A bench with a device for each `@needs` tag that it lacks, so that a misspelt name still shows. */
export async function withStandIns(bench: BenchPlan, tags: readonly string[]): Promise<BenchPlan> {
  const plan = {
    ...bench,
    devices: new Map(bench.devices),
    signals: new Map(bench.signals),
    links: new Map(bench.links),
  };
  for (const name of tags.flatMap((tag) => /^@needs:(.*)/.exec(tag)?.[1] ?? [])) {
    const kind = kindsNamed(name).find((one) => !tags.includes(`@not:${one}`)) ?? kindsNamed(name)[0]!;
    await loadSystemsWith('kind', [kind]);
    const { parameters, signals, ports: further = {} } = kinds.get(kind);
    const ports = Object.fromEntries(Object.keys(further).map((port) => [port, name]));
    plan.devices.set(name, { name, kind, emulated: true, isStandIn: true, parameters, link: name, ports });
    plan.links.set(name, { name, type: '', address: '', latencyMs: 0 });
    for (const [pin, signal] of Object.entries(signals))
      plan.signals.set(`${name}.${pin}`, { ...unwiredSignal(`${name}.${pin}`, name, signal), link: name });
  }
  return plan;
}
