// Field elements and interlockings that speak SCI over RaSTA, as in EULYNX.
import { defineSystem, packageFile } from 'safeside';
import { rastaPeer } from './exploration/rasta.js';
import { sciElement, sciInterlocking, sciSection, sciSignal } from './exploration/sci.js';
import { eulynxKinds } from './interface.js';
import { pointInvariants } from './invariants/point.js';
import { sectionInvariants } from './invariants/section.js';
import { signalInvariants } from './invariants/signal.js';
import { watcher } from './invariants/watcher.js';
import { rastaLink } from './link/protocol.js';
import { steps as connectionSteps } from './steps/connection.js';
import { steps as threatsSteps } from './steps/threats.js';
import { steps as lossSteps } from './steps/losses.js';
import { steps as flawSteps } from './steps/flaws-in-states.js';
import { steps as echoSteps } from './steps/echo.js';
import { steps as handshakeSteps } from './steps/handshake.js';
import { steps as fieldSteps } from './steps/field.js';

defineSystem({
  name: 'eulynx',
  title: 'RaSTA and SCI',
  uses: ['point-machine'],
  steps: [connectionSteps, threatsSteps, flawSteps, lossSteps, echoSteps, handshakeSteps, fieldSteps],
  kinds: eulynxKinds,
  linkTypes: [rastaLink],
  watchers: Object.fromEntries(eulynxKinds.map(({ name }) => [name, watcher])),
  invariants: {
    'sci-point': pointInvariants,
    'sci-section': sectionInvariants,
    'sci-signal': signalInvariants,
  },
  models: [rastaPeer, sciElement, sciSection, sciSignal, sciInterlocking],
  suites: [packageFile('features', 'eulynx')],
});
