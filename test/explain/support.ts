import { createEngine } from '../../src/engine/engine.js';
import type { EngineOptions } from '../../src/engine/options.js';
import type { SolvedCommand } from '../../src/explain/index.js';
import { checkSource } from '../../src/model/check.js';

export const engine = await createEngine();

/** Solves the first command. Undefined for a model that does not check. */
export function outcomeOf(text: string, options: Partial<EngineOptions> = {}): SolvedCommand | undefined {
  const { model, commands } = checkSource({ name: 'model.als', text });
  const command = commands[0]?.command;
  if (!model || !command) return undefined;
  const search = engine.search(model, command, options);
  try {
    return { engine, model, command, options, scopes: search.scopes, instance: search.next() };
  } finally {
    search.close();
  }
}
