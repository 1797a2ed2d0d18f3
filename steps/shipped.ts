// Each of these adds its steps to the vocabulary.
import './signals.js';
import './links.js';
import './point-machine.js';
