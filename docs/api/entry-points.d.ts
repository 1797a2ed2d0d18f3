// The package's three entry points, as one for the API report.
import * as line from '../../dist/line.js';
import * as protocols from '../../dist/protocols.js';

export * from '../../dist/index.js';
export { line, protocols };
