// The thread between a waiting engine and the supervisor of a solver program: see src/cli/host/solver-program.ts.
import { spawn } from 'node:child_process';
import { parentPort } from 'node:worker_threads';
import type { ProgramOutput } from '../../engine/sat/external.js';
import { RELAY, type RelayJob } from '../host/solver-program.js';
import { builtPath } from '../package.js';

parentPort!.on('message', ({ port, flag, ...job }: RelayJob) => {
  let output: ProgramOutput = { fault: 'was lost, because the process that watched it ended', lines: [] };
  const finish = (): void => {
    port.postMessage(output);
    Atomics.store(flag, 0, RELAY.done);
    Atomics.notify(flag, 0);
  };
  const refuse = (error: unknown): void => {
    output = { fault: `could not be started (${(error as Error).message})`, lines: [] };
    finish();
  };
  Atomics.store(flag, 0, RELAY.running);
  try {
    // In a process group of its own, so that a signal to Pewter's group leaves it alive to clean up.
    const supervisor = spawn(process.execPath, [builtPath('pewter.js'), 'thread:supervisor'], {
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      serialization: 'advanced',
      detached: true,
      windowsHide: true,
    });
    supervisor.on('error', refuse);
    if (supervisor.pid === undefined) return;
    const dismiss = (): void => void (supervisor.connected && supervisor.disconnect());
    supervisor.on('message', (message) => ((output = message as ProgramOutput), dismiss()));
    supervisor.on('exit', finish);
    port.on('message', dismiss).on('close', dismiss);
    supervisor.send(job, () => undefined);
  } catch (error) {
    refuse(error);
  }
});
