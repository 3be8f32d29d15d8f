// Puts the checked signatures, fields and facts together as a model.
import { reachable } from './incremental.js';
import type { Field, Model, Sig } from './model.js';
import type { Unit, Version } from './names/symbols.js';
import type { Program } from './program.js';

/** Keeps the order given, but puts each item after those that it needs. A cycle is cut anywhere. */
function inOrder<Item>(items: readonly Item[], needs: (item: Item) => readonly Item[]): Item[] {
  const known = new Set(items);
  const ordered: Item[] = [];
  const stack = items.toReversed().map((item) => ({ item, isReady: false }));
  for (let top; (top = stack.pop());) {
    if (top.isReady) ordered.push(top.item);
    else if (known.delete(top.item)) {
      stack.push({ item: top.item, isReady: true });
      for (const item of needs(top.item).toReversed()) stack.push({ item, isReady: false });
    }
  }
  return ordered;
}

export function assemble(program: Program): Model {
  const isWhole = program.blockers().length === 0;
  const sound = <Value>(units: readonly Unit<Value>[]): Version<Value>[] =>
    units
      .map((unit) => program.session.get(unit))
      .filter((version) => version.value !== undefined && (isWhole || program.isSound(version)));
  const valuesOf = <Value>(versions: readonly Version<Value>[]): Value[] => versions.map(({ value }) => value as Value);

  const contributions = program.contributions();
  const symbols = contributions.flatMap((contribution) => contribution.symbols);
  const sigs = valuesOf(sound(symbols.flatMap((symbol) => (symbol.kind === 'sig' ? symbol.unit : []))));
  const fields = sound(symbols.flatMap((symbol) => (symbol.kind === 'field' ? symbol.unit : [])));
  return {
    sigs: inOrder<Sig>(sigs, (sig) => (sig.parent ? [sig.parent] : (sig.subset?.of ?? []))),
    fields: valuesOf(inOrder<Version>(fields, (field) => [...reachable(field.uses)])) as Field[],
    facts: valuesOf(sound(contributions.flatMap(({ facts }) => facts))),
    exact: valuesOf(sound(program.loaded.checks.map(({ unit }) => unit))).flat(),
  };
}
