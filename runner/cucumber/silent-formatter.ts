/** Cucumber insists on a formatter, and our reports come from the journal. */
export default { type: 'formatter', formatter: (): void => {} };
