import type { Instance } from '../../src/instance/instance.js';
import type { CheckedSource } from '../../src/model/api.js';
import { checkSource } from '../../src/model/check.js';
import type { Term } from '../../src/model/terms.js';
import { parseExpression } from '../../src/syntax/parser.js';

export function checked(text: string): CheckedSource {
  const result = checkSource({ name: 'model.als', text });
  if (!result.model) throw new Error(result.diagnostics[0].message);
  return result;
}

/** Values are written `A$0>B$0 A$1>B$0`, with `|` between states. What is not given is empty. */
export function instanceOf({ model }: CheckedSource, given: Record<string, string>, loop = 0): Instance {
  const valuesOf = (label: string) =>
    (given[label] ?? '').split('|').map((state) => (state.match(/\S+/g) ?? []).map((tuple) => tuple.split('>')));
  const length = Math.max(1, ...Object.keys(given).map((label) => valuesOf(label).length));
  return {
    bitwidth: 4,
    maxSeq: 4,
    strings: [],
    sigs: model!.sigs.map(({ label, parent, subset }) => ({
      label,
      parent: parent?.label,
      subsetOf: subset?.of.map((sig) => sig.label),
      values: valuesOf(label),
    })),
    fields: model!.fields.map(({ label, name, owner }) => ({
      label,
      name,
      owner: owner.label,
      columns: [],
      values: valuesOf(label),
    })),
    witnesses: [],
    trace: length > 1 ? { length, loop } : undefined,
  };
}

export function termOf({ module }: CheckedSource, text: string, instance: Instance): Term {
  const parsed = parseExpression({ name: 'expression', text });
  if (!parsed.expr) throw new Error(parsed.diagnostics[0].message);
  const atoms = new Set(instance.sigs.flatMap(({ values }) => values.flat(2)));
  const { term, diagnostics } = module.expression(parsed.expr, { atoms });
  if (!term) throw new Error(diagnostics[0].message);
  return term;
}
