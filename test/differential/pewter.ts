// Pewter's answers, in the form that the Analyzer's take.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Stopped, type Engine } from '../../src/engine/contract.js';
import type { EngineOptions } from '../../src/engine/options.js';
import type { CheckedSource, ModuleResolver } from '../../src/model/api.js';
import { checkSource } from '../../src/model/check.js';
import { decodeText } from '../../src/syntax/decode.js';
import { Refusal } from '../../src/syntax/diagnostic.js';
import type { Solved } from '../reference/reference.js';

export interface Effort {
  readonly options?: Partial<EngineOptions>;
  readonly seconds?: number;
  /** Instances of a static command are counted up to this many. */
  readonly countUpTo?: number;
}

/** Unlike the clock, this does not run while other programs have the processor. */
function processorMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

const besideOpener: ModuleResolver = ({ relativePath, from }) => {
  const name = ['.als', '.md'].map((extension) => join(dirname(from.name), relativePath + extension)).find(existsSync);
  return name === undefined ? undefined : { name, text: decodeText(readFileSync(name)) };
};

export function checkFile(name: string): CheckedSource {
  return checkSource({ name, text: decodeText(readFileSync(name)) }, besideOpener);
}

/** `error` is the code of a refusal, or "crash". */
export function answerOf(engine: Engine, checked: CheckedSource, index: number, effort: Effort = {}): Solved {
  const { command, errors, blockers } = checked.commands[index];
  if (!checked.model || !command) {
    const [first] = [...errors, ...blockers.flatMap(({ diagnostics }) => diagnostics)];
    return { error: first.code, message: first.message };
  }
  const start = processorMs();
  const control = { shouldStop: () => processorMs() - start > (effort.seconds ?? Infinity) * 1000 };
  let answer: Solved | undefined;
  try {
    const search = engine.search(checked.model, command, effort.options, control);
    try {
      const instance = search.next();
      answer = { satisfiable: instance !== undefined, states: instance?.trace?.length, ms: processorMs() - start };
    } finally {
      search.close();
    }
    if (!answer.satisfiable || answer.states || !effort.countUpTo) return answer;
    return { ...answer, count: engine.count(checked.model, command, effort.countUpTo, effort.options, control) };
  } catch (error) {
    if (error instanceof Stopped) return answer ?? { timeout: true };
    if (error instanceof Refusal) return { error: error.diagnostic.code, message: error.message };
    return { error: 'crash', message: (error as Error).stack };
  }
}
