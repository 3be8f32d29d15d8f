import { runCommand } from '../command.js';
import { shrinkHeapWhenIdle } from '../host/idle.js';
import { kernel } from '../jupyter/kernel.js';

/** Exiting at once could cut off the last replies, which zeromq sends on a thread of its own as the process winds down. */
const LATEST_EXIT_MS = 1500;

shrinkHeapWhenIdle();
void runCommand('kernel', kernel, process.argv.slice(3)).then((status) => {
  if (status) process.exit(status);
  setTimeout(() => process.exit(), LATEST_EXIT_MS).unref();
});
