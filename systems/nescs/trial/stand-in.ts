// A device under test, as the partner of a simulated unit. The rig's driver speaks to it in that unit's part.
import type { DeviceKind, Value } from 'safeside';
import type { Port } from 'safeside/line';
import type { Raws } from 'safeside/protocols';
import { contentOf, ROLES, type RoleName } from '../link/datagrams.js';
import type { Partner } from '../conversation.js';

export class StandIn implements Partner {
  private readonly raws: Raws = {};

  /** `prefix` begins the names of the signals of that part. */
  constructor(
    private readonly device: { kind: DeviceKind; port: Port; prefix: string },
    private readonly plays: RoleName,
    onChange: () => void,
  ) {
    const { kind, port, prefix } = device;
    for (const [field, { values }] of contentOf(ROLES[plays].takes)) {
      if (kind.signals[prefix + field]?.direction !== 'from-device') continue;
      port.watch(prefix + field, (value = 0) => {
        this.raws[field] = values ? Math.max(0, Object.values(values).indexOf(String(value))) : Number(value);
        onChange();
      });
    }
  }

  get heard(): Raws | undefined {
    return this.raws['time-out'] ? undefined : this.raws;
  }

  say(content: Raws): void {
    const fields = contentOf(ROLES[this.plays].sends);
    const valueOf = (field: string, raw: number): Value =>
      fields.get(field)!.values?.[raw] ?? (fields.get(field)!.isBoolean ? raw === 1 : raw);
    this.device.port.set(
      Object.fromEntries(
        Object.entries(content).map(([field, raw]) => [
          this.device.prefix + field,
          valueOf(field, Number(raw)),
        ]),
      ),
    );
  }
}
