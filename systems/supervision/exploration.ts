// Names the state of an on-board unit, for exploration.
import type { Model } from 'safeside';

export const unitStateOf: Model['stateOf'] = (seen) =>
  seen('emergency')
    ? 'emergency brake'
    : seen('notch')
      ? 'service brake'
      : seen('alarm')
        ? 'alarm'
        : 'released';
