// The limits that a logic controller and a yard processor share.
export const COMMANDING_PARAMETERS = {
  'response-time': {
    value: '450 ms',
    description: 'From a change in what it hears, or the loss of a partner, until every command shows it.',
  },
};

/** How far the time-out of a neighbour, or of an interlocking's controls, may be from its figure. */
export const TIME_OUT_TOLERANCE_MS = 50;
