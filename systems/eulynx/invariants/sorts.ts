// The signals that are derived from each sort of element's telegrams, for its invariants.
import type { Protocol } from 'safeside/protocols';
import { ASPECTS } from '../signal.js';

/** A field of the latest telegram of its name. */
interface Derived {
  signal: string;
  telegram: string;
  field: string;
}

export interface Order extends Derived {
  values: readonly string[];
  /** What stands in its place after a loss of power, and after the end of the handshake. */
  waking: string;
  released?: string;
}

export interface Sort {
  protocol: Protocol;
  status: Derived[];
  orders: Order[];
}

export const SORTS: Record<string, Sort> = {
  'sci-point': {
    protocol: 'SCI-P',
    status: [{ signal: 'reported', telegram: 'position', field: 'position' }],
    orders: [
      {
        signal: 'ordered',
        telegram: 'move',
        field: 'position',
        values: ['right', 'left'],
        waking: 'nothing',
      },
    ],
  },
  'sci-section': {
    protocol: 'SCI-TDS',
    status: [{ signal: 'reported', telegram: 'occupancy', field: 'state' }],
    orders: [
      {
        signal: 'ordered',
        telegram: 'force-clear',
        field: 'mode',
        values: ['FC-U', 'FC-C'],
        waking: 'nothing',
      },
    ],
  },
  'sci-signal': {
    protocol: 'SCI-LS',
    status: [
      { signal: 'reported', telegram: 'shown', field: 'aspect' },
      { signal: 'reported-luminosity', telegram: 'luminosity', field: 'luminosity' },
    ],
    orders: [
      {
        signal: 'ordered',
        telegram: 'show',
        field: 'aspect',
        values: ASPECTS,
        waking: 'stop',
        released: 'stop',
      },
      {
        signal: 'ordered-luminosity',
        telegram: 'set-luminosity',
        field: 'luminosity',
        values: ['day', 'night'],
        waking: 'day',
      },
    ],
  },
};
