// Names a query by its meaning: the checked model, one command, all that they call, and the options.
// Places and comments do not count, nor does a predicate that nothing uses.
//
// Saved results and exercises store fingerprints, so the text that is hashed is a stored format. Its tags and their
// order are spelt out here, whatever the source calls them, and must never change. A new construct may add a tag.
import type { EngineOptions } from '../engine/options.js';
import type { Command, Count, Fact, Field, Fun, Model, Predicate, Scope, Sig } from '../model/model.js';
import type { Bound, Declaration, Term, Variable } from '../model/terms.js';
import { digest } from '../util/digest.js';

type Callable = Predicate | Fun;
type Entity = Sig | Field | Fact | Callable | Command;

interface Summary {
  readonly hash: string;
  readonly callees: readonly Callable[];
}

const summaries = new WeakMap<Entity, Summary>();
const modelHashes = new WeakMap<Model, string>();

export function fingerprintOf(model: Model, command: Command, options: EngineOptions): string {
  const { overflow, symmetry, recursion, smallest = false, objective } = options;
  const text = `${overflow} ${symmetry} ${recursion} ${smallest} ${hashOfModel(model)} ${hashWithCallees([command])}`;
  return digest(objective ? `${text} ${objective.direction} ${termFingerprint(objective.term)}` : text);
}

/** Of one term and all that it calls, without the model. */
export function termFingerprint(term: Term): string {
  const encoder = new Encoder();
  return digest(encoder.term(term) + hashWithCallees([...encoder.callees]));
}

function hashOfModel(model: Model): string {
  let hash = modelHashes.get(model);
  if (!hash) {
    const exact = model.exact.map(({ sig }) => sig.label);
    hash = digest(`${exact} ${hashWithCallees([...model.sigs, ...model.fields, ...model.facts])}`);
    modelHashes.set(model, hash);
  }
  return hash;
}

function hashWithCallees(roots: readonly Entity[]): string {
  const entities = new Set(roots);
  let text = '';
  // A set's iterator also visits what is added on the way.
  for (const entity of entities) {
    let summary = summaries.get(entity);
    if (!summary) {
      const encoder = new Encoder();
      summary = { hash: digest(encoder.entity(entity)), callees: [...encoder.callees] };
      summaries.set(entity, summary);
    }
    text += summary.hash;
    for (const callee of summary.callees) entities.add(callee);
  }
  return text;
}

const word = (text: string): string => JSON.stringify(text);
const plain = (value: number | boolean): string => `${value},`;
const reference = ({ label }: { label: string }): string => `<${label}>`;
const list = <T>(items: readonly T[], write: (item: T) => string): string => `[${items.map(write).join('')}]`;
const optional = <T>(tag: string, value: T | undefined, write: (value: T) => string): string =>
  value === undefined ? '' : tag + write(value);

const named = (entity: Sig | Field | Callable): string =>
  `kind${word(entity.kind)}name${word(entity.name)}label${word(entity.label)}private${plain(entity.private)}`;

/** Writes one entity. Each record is `{`, then each tag with its value, then `}`. */
class Encoder {
  readonly callees = new Set<Callable>();
  private readonly numbers = new Map<object, number>();

  entity(entity: Entity): string {
    return this.record(entity, () => {
      if (!('kind' in entity)) return this.fact(entity);
      switch (entity.kind) {
        case 'sig':
          return this.sig(entity);
        case 'field':
          return this.field(entity);
        case 'pred':
          return `${named(entity)}parameters${this.declarations(entity.parameters)}body${this.term(entity.body)}`;
        case 'fun':
          return `${named(entity)}parameters${this.declarations(entity.parameters)}result${this.bound(entity.result)}body${this.term(entity.body)}`;
        case 'run':
        case 'check':
          return this.command(entity);
      }
    });
  }

  /** Expanded macros share subterms, so an object is written once and then referred to by number. So are variables. */
  private once(object: object, write: () => string): string {
    const number = this.numbers.get(object);
    if (number !== undefined) return `#${number},`;
    this.numbers.set(object, this.numbers.size);
    return write();
  }

  private record(object: object, members: () => string): string {
    return this.once(object, () => `{${members()}}`);
  }

  private readonly variable = (variable: Variable): string => this.once(variable, () => word(variable.name));

  private sig(sig: Sig): string {
    const traits = `abstract${plain(sig.abstract)}variable${plain(sig.variable)}enum${plain(sig.enum)}meta${plain(sig.meta)}`;
    const multiplicity = optional('multiplicity', sig.multiplicity, word);
    const parent = optional('parent', sig.parent, reference);
    const subset = optional('subset', sig.subset, (it) =>
      this.record(it, () => `of${list(it.of, reference)}equal${plain(it.equal)}`),
    );
    // The members of an enum share its declaration.
    const isGenerated = sig.meta || (sig.parent?.enum && sig.parent.span === sig.span);
    return named(sig) + traits + (isGenerated ? parent + multiplicity : multiplicity + parent) + subset;
  }

  private field(field: Field): string {
    const { value } = field;
    const head = `${named(field)}owner${reference(field.owner)}variable${plain(field.variable)}self${this.variable(field.self)}`;
    const body = this.record(value, () =>
      value.kind === 'bounded'
        ? `kind"bounded"bound${this.bound(value.bound)}`
        : `kind"defined"definition${this.term(value.definition)}`,
    );
    return `${head}value${body}disjointFrom${list(field.disjointFrom, reference)}disjointValues${plain(field.disjointValues)}`;
  }

  private fact(fact: Fact): string {
    const head = `${optional('name', fact.name, word)}formula${this.term(fact.formula)}`;
    const appended = optional('appended', fact.appended, (it) =>
      this.record(it, () => `sig${reference(it.sig)}self${this.variable(it.self)}`),
    );
    return head + appended;
  }

  private command(command: Command): string {
    // The label of an unnamed command only counts the commands before it.
    const head = `kind${word(command.kind)}label${word(command.anonymous ? '' : command.label)}`;
    return `${head}formula${this.term(command.formula)}scope${this.scope(command.scope)}${optional('expect', command.expect, plain)}`;
  }

  private scope(scope: Scope): string {
    const count = (it: Count): string => this.record(it, () => `count${plain(it.count)}`);
    return this.record(scope, () =>
      [
        optional('overall', scope.overall, count),
        'sigs',
        list(scope.sigs, (it) =>
          this.record(it, () => `sig${reference(it.sig)}count${plain(it.count)}exact${plain(it.exact)}`),
        ),
        optional('bitwidth', scope.bitwidth, count),
        optional('maxSeq', scope.maxSeq, count),
        optional('steps', scope.steps, (it) => this.record(it, () => `min${plain(it.min)}max${plain(it.max)}`)),
      ].join(''),
    );
  }

  private declarations(declarations: readonly Declaration[]): string {
    return list(declarations, (it) =>
      this.record(
        it,
        () => `variables${list(it.variables, this.variable)}disjoint${plain(it.disjoint)}bound${this.bound(it.bound)}`,
      ),
    );
  }

  private bound(bound: Bound): string {
    return this.record(bound, () => {
      if (bound.kind === 'within')
        return `kind"within"multiplicity${word(bound.multiplicity)}set${this.term(bound.set)}`;
      const head = `kind"arrow"leftMultiplicity${word(bound.leftMultiplicity)}rightMultiplicity${word(bound.rightMultiplicity)}`;
      return bound.sequence
        ? `${head}right${this.bound(bound.right)}sequencetrue,left${this.bound(bound.left)}`
        : `${head}left${this.bound(bound.left)}right${this.bound(bound.right)}sequencefalse,`;
    });
  }

  readonly term = (term: Term): string => this.record(term, () => `kind${word(term.kind)}${this.parts(term)}`);

  private parts(term: Term): string {
    const write = this.term;
    switch (term.kind) {
      case 'empty':
      case 'iden':
      case 'successor':
      case 'min':
      case 'max':
        return '';
      case 'variable':
        return `variable${this.variable(term.variable)}`;
      case 'sig':
        return `sig${reference(term.sig)}`;
      case 'field':
        return `field${reference(term.field)}`;
      case 'string':
        return `value${word(term.value)}`;
      case 'literal':
        return `value${plain(term.value)}`;
      case 'atom':
      case 'witness':
        return `name${word(term.name)}`;
      case 'let':
        return `variable${this.variable(term.variable)}value${write(term.value)}body${write(term.body)}`;
      case 'if':
        return `condition${write(term.condition)}whenTrue${write(term.whenTrue)}whenFalse${write(term.whenFalse)}`;
      case 'and':
      case 'or':
      case 'disjoint':
        return `operands${list<Term>(term.operands, write)}`;
      case 'not':
      case 'always':
      case 'eventually':
      case 'after':
      case 'historically':
      case 'once':
      case 'before':
      case 'transpose':
      case 'closure':
      case 'reflexiveClosure':
      case 'prime':
      case 'singleton':
      case 'cardinality':
      case 'total':
        return `operand${write(term.operand)}`;
      case 'implies':
      case 'iff':
      case 'until':
      case 'releases':
      case 'since':
      case 'triggered':
      case 'in':
      case 'equal':
      case 'union':
      case 'intersection':
      case 'difference':
      case 'override':
      case 'join':
      case 'product':
      case 'domain':
      case 'range':
        return `left${write(term.left)}right${write(term.right)}`;
      case 'compare':
      case 'arithmetic':
        return `op${word(term.op)}left${write(term.left)}right${write(term.right)}`;
      case 'count':
        return `test${word(term.test)}operand${write(term.operand)}`;
      case 'conforms':
        return `value${write(term.value)}bound${this.bound(term.bound)}`;
      case 'quantified':
        return `quantifier${word(term.quantifier)}declarations${this.declarations(term.declarations)}body${write(term.body)}`;
      case 'comprehension':
      case 'sum':
        return `declarations${this.declarations(term.declarations)}body${write(term.body)}`;
      case 'call':
        this.callees.add(term.callee);
        return `callee${reference(term.callee)}args${list<Term>(term.args, write)}`;
      case 'totalOrder':
        return `set${write(term.set)}first${write(term.first)}next${write(term.next)}`;
    }
  }
}
