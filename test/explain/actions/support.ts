import { readFileSync } from 'node:fs';
import { DEFAULT_OPTIONS } from '../../../src/engine/options.js';
import { nameSteps } from '../../../src/explain/actions/naming.js';
import { Walk } from '../../../src/explain/actions/walking.js';
import { checkSource } from '../../../src/model/check.js';
import { engine } from '../support.js';

/** A model from models/, with its command replaced where another is given. */
export function fixture(name: string, command?: string): string {
  const text = readFileSync(new URL(`models/${name}.als`, import.meta.url), 'utf8');
  return command ? text.replace(/^(run|check) .*$/m, command) : text;
}

/** The first trace of the first command. `modules` are the texts that it may open, by name. */
export function traceOf(text: string, modules: Record<string, string> = {}) {
  const { model, commands, diagnostics, module } = checkSource({ name: 'model.als', text }, ({ path }) =>
    path in modules ? { name: `${path}.als`, text: modules[path] } : undefined,
  );
  const command = commands[0]?.command;
  if (!model || !command) throw new Error(diagnostics.map(({ message }) => message).join('\n'));
  const search = engine.search(model, command);
  const instance = search.next()!;
  search.close();
  return {
    ...{ model, module, command, instance, scopes: search.scopes },
    ...nameSteps(model, command, instance),
    walk: (state: number, from = instance) =>
      new Walk(engine, { model, command, options: DEFAULT_OPTIONS }, from, state),
  };
}
