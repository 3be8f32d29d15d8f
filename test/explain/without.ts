// Takes constraints out of a model by rewriting its terms, so that a conflict can be checked with no switchboard.
import type { Origin } from '../../src/engine/contract.js';
import type { Command, Field, Model, Sig } from '../../src/model/model.js';
import type { Bound, Formula } from '../../src/model/terms.js';
import type { Span } from '../../src/syntax/source.js';

interface Problem {
  readonly model: Model;
  readonly command: Command;
}

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

/**
 * With `lenient`, what cannot be taken out alone goes with all that it touches, which suits checking an instance.
 * Otherwise it stays, as do the declarations of signatures, which suits solving.
 */
export function without(problem: Problem, origins: readonly Origin[], lenient: boolean): Problem {
  const { model, command, dropped } = structuredClone({ ...problem, dropped: origins });

  function prune(formula: Formula, want: boolean, through: readonly Span[]): Formula {
    const isHere = (origin: Origin, span: Span, path: readonly Span[]) =>
      origin.span === span && origin.through?.length === path.length && origin.through.every((it, i) => it === path[i]);
    const inside = [...through, formula.span];
    const lacksWitness =
      formula.kind === 'quantified' &&
      formula.declarations.some(({ span }) => dropped.some((origin) => isHere(origin, span, inside)));
    if (dropped.some((origin) => isHere(origin, formula.span, through)) || (lenient && lacksWitness))
      return { sort: 'formula', kind: want ? 'and' : 'or', operands: [], span: formula.span };
    switch (formula.kind) {
      case 'and':
      case 'or':
        return { ...formula, operands: formula.operands.map((operand) => prune(operand, want, through)) };
      case 'implies':
        return { ...formula, left: prune(formula.left, !want, through), right: prune(formula.right, want, through) };
      case 'not':
        return { ...formula, operand: prune(formula.operand, !want, through) };
      case 'let':
        return { ...formula, body: prune(formula.body, want, through) };
      case 'call':
        return { ...formula, callee: { ...formula.callee, body: prune(formula.callee.body, want, inside) } };
      case 'always':
      case 'eventually':
        return { ...formula, operand: prune(formula.operand, want, inside) };
      case 'quantified':
        return { ...formula, body: prune(formula.body, formula.quantifier === 'no' ? !want : want, inside) };
      default:
        return formula;
    }
  }

  let { fields } = model;
  for (const origin of dropped) {
    const field = origin.field as Writable<Field>;
    const sig = origin.sig as Writable<Sig>;
    if (origin.kind === 'fieldDisjoint') Object.assign(field, { disjointFrom: [], disjointValues: false });
    if (origin.kind === 'fieldMultiplicity' && field.value.kind === 'bounded')
      field.value = { kind: 'bounded', bound: anyNumber(field.value.bound) };
    if (origin.kind === 'fieldBound' && lenient) fields = fields.filter((other) => other !== field);
    if (origin.kind === 'abstract' && lenient) sig.abstract = false;
    if (origin.kind === 'sigMultiplicity' && lenient) sig.multiplicity = undefined;
  }
  const facts = model.facts.map((fact) => ({ ...fact, formula: prune(fact.formula, true, []) }));
  return {
    model: { ...model, fields, facts },
    command: { ...command, formula: prune(command.formula, command.kind === 'run', []) },
  };
}

function anyNumber(bound: Bound): Bound {
  if (bound.kind === 'within') return { ...bound, multiplicity: 'set' };
  const [left, right] = [bound.left, bound.right].map(anyNumber);
  return { ...bound, left, right, leftMultiplicity: 'set', rightMultiplicity: 'set', sequence: false };
}
