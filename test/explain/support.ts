import { createEngine } from '../../src/engine/engine.js';
import type { EngineOptions } from '../../src/engine/options.js';
import type { SolvedCommand } from '../../src/explain/index.js';
import { checkSource } from '../../src/model/check.js';
import type { Command, Model } from '../../src/model/model.js';

export const engine = await createEngine();

/** Any model here may `open crowd[A]`. */
const CROWD = {
  name: 'crowd.als',
  text: `module crowd[T]
sig Chosen in T {}
fact filled { some Chosen }
fact partial { some T - Chosen or lone T }
pred covers[s: set T] { some s implies s in T }
`,
};

export function checked(text: string) {
  return checkSource({ name: 'model.als', text }, ({ path }) => (path === 'crowd' ? CROWD : undefined));
}

export function solved(model: Model, command: Command, options: Partial<EngineOptions> = {}): SolvedCommand {
  const search = engine.search(model, command, options);
  try {
    return { engine, model, command, options, scopes: search.scopes, instance: search.next() };
  } finally {
    search.close();
  }
}

/** Solves the first command. Undefined for a model that does not check. */
export function outcomeOf(text: string, options: Partial<EngineOptions> = {}): SolvedCommand | undefined {
  const { model, commands } = checked(text);
  const command = commands[0]?.command;
  return model && command && solved(model, command, options);
}
