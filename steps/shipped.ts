// Each of these adds its steps to the vocabulary.
import './vocabulary/signals.js';
import './vocabulary/faults.js';
import './vocabulary/measuring.js';
import './vocabulary/point-machine.js';
import './vocabulary/track-circuit.js';
import './vocabulary/transponder-reader.js';
import './vocabulary/level-crossing.js';
import './vocabulary/line.js';
import './vocabulary/trains.js';
import './vocabulary/digital-atc/line.js';
import './vocabulary/digital-atc/headway.js';
import './vocabulary/digital-atc/databases.js';
import './vocabulary/digital-atc/messages.js';
import './vocabulary/digital-atc/on-board-unit.js';
import './vocabulary/digital-atc/logic-controller.js';
import './vocabulary/digital-atc/transceiver.js';
