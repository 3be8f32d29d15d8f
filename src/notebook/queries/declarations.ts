// Compares two models that declare the same signatures and fields in different ways. What one model's declarations
// demand is written as formulas over the other's relations, so each difference is an ordinary instance of one of them.
import { allOf, not } from '../../explain/repair/difference.js';
import type { Field, Model, Sig } from '../../model/model.js';
import type { Formula, Relation, Variable } from '../../model/terms.js';
import { typeOfSig, UNIV } from '../../model/types.js';
import type { Span } from '../../syntax/source.js';

export interface Demand {
  /** The label of the signature or field that makes it. Absent for a fact. */
  readonly subject?: string;
  readonly span: Span;
  readonly formula: Formula;
}

/** Why the two cannot be compared, in words for the author of `answer`. */
export function mismatchOf(answer: Model, reference: Model): string | undefined {
  for (const { label } of reference.sigs) {
    if (!answer.sigs.some((sig) => sig.label === label)) return `The signature \`${label}\` is missing.`;
  }
  for (const field of reference.fields) {
    const { arity } = counterpart(field, answer)?.type ?? {};
    if (!arity) return `The field \`${field.name}\` is missing.`;
    if (arity !== field.type.arity) {
      return `The field \`${field.name}\` should relate ${field.type.arity} atoms, counting its owner, and it relates ${arity}.`;
    }
  }
  const wanted = new Set(reference.fields.map((field) => counterpart(field, answer)));
  const extra =
    answer.fields.find((field) => !wanted.has(field)) ??
    answer.sigs.find(({ label }) => !reference.sigs.some((sig) => sig.label === label));
  return (
    extra && `The exercise does not ask for the ${extra.kind === 'sig' ? 'signature' : 'field'} \`${extra.name}\`.`
  );
}

/** A field may have been declared in another signature. */
function counterpart({ label, name }: Field, { fields }: Model): Field | undefined {
  const namesakes = fields.filter((field) => field.name === name);
  return namesakes.find((field) => field.label === label) ?? (namesakes.length === 1 ? namesakes[0] : undefined);
}

/** All that `model` demands, over the signatures and fields of `other`. */
export function demandsOf(model: Model, other: Model): Demand[] {
  const isTemporal = [model, other].some(({ sigs, fields }) => [...sigs, ...fields].some((each) => each.variable));
  const always = (operand: Formula): Formula =>
    isTemporal ? { sort: 'formula', kind: 'always', operand, span: operand.span } : operand;
  const declared = (entity: Sig | Field, formulas: Formula[]): Demand[] => {
    const { label: subject, span } = entity;
    const value = termOf(entity, span);
    const next: Relation = { sort: 'relation', kind: 'prime', operand: value, type: value.type, span };
    const frozen = isTemporal && !entity.variable ? [relate('equal', next, value)] : [];
    return [...formulas, ...frozen].map((formula) => ({ subject, span, formula: always(formula) }));
  };
  const facts = model.facts
    .filter((fact) => !other.facts.some(({ span }) => isSame(span, fact.span)))
    .map(({ formula, appended, span }) => ({
      subject: appended?.sig.label,
      span,
      formula: appended ? always(forAll([appended.self], appended.sig, formula)) : formula,
    }));
  const demands = [
    ...model.sigs.flatMap((sig) => declared(sig, sigDemands(sig, model, isTemporal))),
    ...model.fields.flatMap((field) => declared(field, fieldDemands(field))),
    ...facts,
  ];
  const rebind = rebinder(other);
  return demands.map((demand) => ({ ...demand, formula: rebind(demand.formula) }));
}

function isSame(a: Span, b: Span): boolean {
  return (a.source === b.source || (!!a.source.library && a.source.name === b.source.name)) && a.start === b.start;
}

function sigDemands(sig: Sig, { sigs }: Model, isTemporal: boolean): Formula[] {
  const { span, parent, subset, multiplicity } = sig;
  const own = termOf(sig, span);
  const unionOf = (parts: readonly Sig[]): Relation =>
    parts.map((part) => termOf(part, span)).reduce((left, right) => combine('union', left, right));
  const formulas: Formula[] = [];
  if (multiplicity) formulas.push({ sort: 'formula', kind: 'count', test: multiplicity, operand: own, span });
  if (subset) return [...formulas, relate(subset.equal ? 'equal' : 'in', own, unionOf(subset.of))];
  if (parent) formulas.push(relate('in', own, termOf(parent, span)));
  const children = sigs.filter((each) => each.parent === sig);
  if (sig.abstract && children.length > 0) formulas.push(relate('in', own, unionOf(children)));
  for (const sibling of sigs.slice(0, sigs.indexOf(sig))) {
    if (sibling.subset || sibling.parent !== parent) continue;
    const other = termOf(sibling, span);
    formulas.push(none(combine('intersection', own, other)));
    if (!isTemporal || !sig.variable || !sibling.variable) continue;
    // An atom never moves from one signature to its sibling.
    for (const [from, to] of [[sig, other] as const, [sibling, own] as const]) {
      const atom = { name: 'atom', span };
      const operand = not(relate('in', variableOf(atom, from), to));
      formulas.push(forAll([atom], from, { sort: 'formula', kind: 'always', operand, span }));
    }
  }
  return formulas;
}

function fieldDemands(field: Field): Formula[] {
  const { owner, self, value, span } = field;
  const whole = termOf(field, span);
  const valueAt = (variable: Variable): Relation => ({
    ...combine('join', variableOf(variable, owner, span), whole),
    type: { arity: field.type.arity - 1, products: field.type.products.map((columns) => columns.slice(1)) },
  });
  const fits: Formula =
    value.kind === 'bounded'
      ? { sort: 'formula', kind: 'conforms', value: valueAt(self), bound: value.bound, span }
      : relate('equal', valueAt(self), value.definition);
  const pair = [self, { name: 'other', span }];
  const shared = combine('intersection', valueAt(pair[0]), valueAt(pair[1]));
  return [
    forAll([self], owner, fits),
    relate('in', whole, { ...combine('domain', termOf(owner, span), whole), type: whole.type }),
    ...field.disjointFrom.map((other) => none(combine('intersection', whole, termOf(other, span)))),
    ...(field.disjointValues ? [forAll(pair, owner, none(shared))] : []),
  ];
}

function termOf(entity: Sig | Field, span: Span): Relation {
  return entity.kind === 'sig'
    ? { sort: 'relation', kind: 'sig', sig: entity, type: typeOfSig(entity), span }
    : { sort: 'relation', kind: 'field', field: entity, type: entity.type, span };
}

function variableOf(variable: Variable, sig: Sig, span = variable.span): Relation {
  return { sort: 'relation', kind: 'variable', variable, type: typeOfSig(sig), span };
}

/** Only the arity of its type is right, which is all that solving reads. */
function combine(kind: 'union' | 'intersection' | 'join' | 'domain', left: Relation, right: Relation): Relation {
  const { arity } = left.type;
  const type = { arity, products: [Array.from({ length: arity }, () => UNIV)] };
  return { sort: 'relation', kind, left, right, type, span: left.span };
}

function relate(kind: 'in' | 'equal', left: Relation, right: Relation): Formula {
  return { sort: 'formula', kind, left, right, span: left.span };
}

function none(operand: Relation): Formula {
  return { sort: 'formula', kind: 'count', test: 'no', operand, span: operand.span };
}

/** Over distinct atoms. */
function forAll(variables: readonly Variable[], sig: Sig, body: Formula): Formula {
  const { span } = body;
  const bound = { kind: 'within', multiplicity: 'one', set: termOf(sig, span), span } as const;
  const declarations = [{ variables, disjoint: variables.length > 1, bound, span }];
  return { sort: 'formula', kind: 'quantified', quantifier: 'all', declarations, body, span };
}

export function breaksOne(demands: readonly Demand[], span: Span): Formula {
  const formulas = demands.map(({ formula }) => formula);
  return not(allOf(formulas, span));
}

const SHARED = new Set(['span', 'nameSpan', 'type', 'variable', 'variables']);

/** Copies terms, and all that they call, with each signature and field replaced by its namesake in the model. */
export function rebinder(model: Model): <T>(tree: T) => T {
  const sigs = new Map(model.sigs.map((sig) => [sig.label, sig]));
  // Macros share subterms, and a recursive predicate contains itself.
  const copies = new Map<object, object>();
  const copy = (node: unknown): unknown => {
    if (typeof node !== 'object' || node === null) return node;
    if (Array.isArray(node)) return node.map(copy);
    if (copies.has(node)) return copies.get(node);
    const result: Record<string, unknown> = {};
    copies.set(node, result);
    for (const [key, value] of Object.entries(node)) {
      if (key === 'sig') result.sig = sigs.get((value as Sig).label) ?? value;
      else if (key === 'field') result.field = counterpart(value as Field, model) ?? value;
      else result[key] = SHARED.has(key) ? value : copy(value);
    }
    return result;
  };
  return <T>(tree: T) => copy(tree) as T;
}
