export { sharedEngine } from '../../runner/runner.js';
