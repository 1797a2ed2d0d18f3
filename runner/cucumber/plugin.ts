// The Cucumber plug-in that orders the scenarios and passes on its messages.
import type { Plugin } from '@cucumber/cucumber/api';
import { engagement } from './engagement.js';

const plugin: Plugin = {
  type: 'plugin',
  coordinator({ on, transform }) {
    on('message', (envelope) => engagement.hear(envelope));
    transform('pickles:order', (found) => engagement.order(found));
  },
};

export default plugin;
