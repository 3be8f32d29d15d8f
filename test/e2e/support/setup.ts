import setupScratch from '../../support/setup.js';
import { ensurePython } from './python.js';

export default function setup() {
  ensurePython();
  return setupScratch();
}
