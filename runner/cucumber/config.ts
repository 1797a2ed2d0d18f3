// The configuration by which `cucumber-js` runs the rig.
import { fileURLToPath } from 'node:url';
import type { IConfiguration } from '@cucumber/cucumber/api';

/** What a bench folder's cucumber.js exports, so that `npx cucumber-js` runs the rig. */
const configuration: Partial<IConfiguration> = {
  import: [fileURLToPath(new URL('support.js', import.meta.url)).replace(/[()[\]{}*?!]/g, '[$&]')],
  plugin: [new URL('hosted-plugin.js', import.meta.url).href],
};

export default configuration;
