// `npx cucumber-js` runs the shipped suites. SAFESIDE_PROFILE names another bench.
export { default } from './dist/runner/cucumber/config.js';
