// The settings of a RaSTA connection.
import type { Codes } from './pdu.js';

/** One end of a connection. All but the ids and the role must suit the other end's. */
export interface RastaSettings extends Codes {
  id: number;
  peerId: number;
  isClient: boolean;
  /** Tmax, Th and Tseq. */
  maxAgeMs: number;
  heartbeatMs: number;
  deferMs: number;
  /** Nsendmax, MWA and Ndefer. */
  window: number;
  confirmAfter: number;
  deferSlots: number;
}

export function otherEnd<Settings extends RastaSettings>(settings: Settings): Settings {
  return { ...settings, id: settings.peerId, peerId: settings.id, isClient: !settings.isClient };
}
