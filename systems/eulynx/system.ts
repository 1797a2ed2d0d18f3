// Field elements and interlockings that speak SCI over RaSTA, as in EULYNX.
import { defineSystem, packageFile } from 'safeside';
import { rastaPeer } from './exploration/rasta.js';
import { sciElement, sciInterlocking, sciSection, sciSignal } from './exploration/sci.js';
import { eulynxKinds } from './interface.js';
import { rastaLink } from './link/protocol.js';
import { steps as connectionSteps } from './steps/connection.js';
import { steps as threatsSteps } from './steps/threats.js';
import { steps as echoSteps } from './steps/echo.js';
import { steps as handshakeSteps } from './steps/handshake.js';
import { steps as fieldSteps } from './steps/field.js';

defineSystem({
  name: 'eulynx',
  title: 'RaSTA and SCI',
  uses: ['point-machine'],
  steps: [connectionSteps, threatsSteps, echoSteps, handshakeSteps, fieldSteps],
  kinds: eulynxKinds,
  linkTypes: [rastaLink],
  models: [rastaPeer, sciElement, sciSection, sciSignal, sciInterlocking],
  suites: [packageFile('features', 'eulynx')],
});
