import { createEngine } from '../../src/engine/engine.js';
import { checkSource } from '../../src/model/check.js';

export const engine = await createEngine();

/** The model and first command of a text that must check. */
export function load(text) {
  const { model, commands, diagnostics } = checkSource({ name: 'test.als', text });
  if (!model) throw new Error(diagnostics[0].message);
  return [model, commands[0].command] as const;
}

export function instancesOf(search, variation?) {
  const instances = [];
  for (let instance; (instance = search.next(variation));) instances.push(instance);
  return instances;
}

export function first(text, options = {}) {
  const search = engine.search(...load(text), options);
  try {
    return search.next();
  } finally {
    search.close();
  }
}

/** For each state, the tuples of a relation as text. */
export function valuesOf(instance, label) {
  const relation = [...instance.sigs, ...instance.fields, ...instance.witnesses].find((it) => it.label === label);
  return relation?.values.map((tuples) => tuples.map((tuple) => tuple.join('->')).join(' '));
}
