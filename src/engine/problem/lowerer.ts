// Checked terms -> the engine's logic, with calls inlined and `let` substituted.
import type { Fun, Predicate } from '../../model/model.js';
import { isStrict } from '../../model/orders.js';
import type {
  BinaryTemporal,
  Bound,
  Formula,
  Numeric,
  Relation,
  Term,
  UnaryTemporal,
  Variable,
} from '../../model/terms.js';
import { isTemporalOperator, someTerm } from '../../model/walk.js';
import { Refusal } from '../../syntax/diagnostic.js';
import type { Span } from '../../syntax/source.js';
import { ENGINE_LIMITS, grouped, type Poll } from '../limits.js';
import type { Logic } from '../logic/logic.js';
import type { Node } from '../logic/node.js';
import { OverflowFinder } from '../logic/overflow.js';
import type { EngineOptions } from '../options.js';
import { SkolemContext, type Frame, type Postponed } from './frame.js';
import { Multiplicities, type LoweredBound } from './multiplicities.js';
import { laxOrder, strictOrder } from './orders.js';
import { Quantifiers } from './quantifiers.js';
import type { RelationTable } from './relations.js';

type Call = { readonly callee: Predicate | Fun; readonly args: readonly Relation[]; readonly span: Span };

type Test = Formula & { readonly kind: 'count' | 'in' | 'equal' | 'conforms' | 'compare' | 'disjoint' | 'totalOrder' };
type Temporal = Formula & { readonly kind: UnaryTemporal | BinaryTemporal };

const UNSURE = ~SkolemContext.Certain;
const SHIFTED = ~SkolemContext.Initial;

export class Lowerer {
  readonly multiplicities: Multiplicities;
  readonly quantifiers: Quantifiers;
  readonly forbidsOverflow: boolean;
  /** Whether a temporal operator has been met. */
  temporal = false;
  /** The atoms of an instance, or the witnesses, that a formula may name. A command may name none. */
  instanceNames: ReadonlyMap<string, Node> = new Map();
  readonly overflow: OverflowFinder;
  private readonly calls = new Map<Predicate | Fun, Map<string, Node>>();
  private work = 0;

  constructor(
    readonly logic: Logic,
    readonly relations: RelationTable,
    private readonly options: EngineOptions,
    private readonly poll: Poll,
  ) {
    this.multiplicities = new Multiplicities(logic, relations);
    this.quantifiers = new Quantifiers(this);
    this.overflow = new OverflowFinder(logic);
    this.forbidsOverflow = options.overflow === 'forbid';
  }

  /** The node that says that `formula` is true, or without `positive` that it is false. */
  formula(formula: Formula, positive: boolean, frame: Frame, place: SkolemContext): Node {
    const { logic } = this;
    switch (formula.kind) {
      case 'variable':
        return this.postponed(frame.lookUp(formula.variable) as Postponed, positive, place);
      case 'let':
        return this.formula(formula.body, positive, this.let(formula.variable, formula.value, frame), place);
      case 'not':
        return this.formula(formula.operand, !positive, frame, place);
      case 'and':
      case 'or': {
        // Where both truth values matter, no test excludes an overflow.
        if (formula.wraps) place = SkolemContext.Mixed;
        const every = (formula.kind === 'and') === positive;
        const inner = every || formula.operands.length === 1 ? place : place & UNSURE;
        const operands = formula.operands.map((operand) => this.formula(operand, positive, frame, inner));
        return every ? logic.and(operands) : logic.or(operands);
      }
      case 'implies': {
        const inner = positive ? place & UNSURE : place;
        const sides = [
          this.formula(formula.left, !positive, frame, inner),
          this.formula(formula.right, positive, frame, inner),
        ];
        return positive ? logic.or(sides) : logic.and(sides);
      }
      case 'iff': {
        if (this.forbidsOverflow && place !== SkolemContext.Mixed)
          return this.branch(
            formula.left,
            (holds) => this.formula(formula.right, holds === positive, frame, SkolemContext.Monotone),
            frame,
            place,
          );
        const left = this.formula(formula.left, true, frame, SkolemContext.Mixed);
        return logic.iff(left, this.formula(formula.right, positive, frame, SkolemContext.Mixed));
      }
      case 'if': {
        const side = (holds: boolean): Node =>
          this.formula(holds ? formula.whenTrue : formula.whenFalse, positive, frame, place & UNSURE);
        return this.branch(formula.condition, side, frame, place);
      }
      case 'quantified':
        return this.quantifiers.lower(formula, positive, frame, place);
      case 'call':
        return this.call(formula, frame, positive, place);
      case 'count':
      case 'in':
      case 'equal':
      case 'conforms':
      case 'compare':
      case 'disjoint':
      case 'totalOrder':
        return this.atomic(this.test(formula, frame), positive, place);
      case 'always':
      case 'eventually':
      case 'after':
      case 'historically':
      case 'once':
      case 'before':
      case 'until':
      case 'releases':
      case 'since':
      case 'triggered':
        this.temporal = true;
        return this.temporalFormula(formula as Temporal, positive, frame, place);
    }
  }

  relation(relation: Relation, frame: Frame): Node {
    const { logic, relations } = this;
    switch (relation.kind) {
      case 'variable':
        return frame.lookUp(relation.variable) as Node;
      case 'sig':
        return relations.sig(relation.sig);
      case 'field':
        return relations.fields.get(relation.field)!;
      case 'difference':
        if (this.isLeastInteger(relation)) return logic.singleton(logic.literal(relations.universe.minInteger));
        return logic.difference(this.relation(relation.left, frame), this.relation(relation.right, frame));
      case 'join':
      case 'union':
      case 'intersection':
      case 'override':
      case 'product':
      case 'domain':
      case 'range':
        return logic[relation.kind](this.relation(relation.left, frame), this.relation(relation.right, frame));
      case 'transpose':
      case 'closure':
        return logic[relation.kind](this.relation(relation.operand, frame));
      case 'reflexiveClosure':
        return logic.union(logic.closure(this.relation(relation.operand, frame)), logic.identity(relations.univ));
      case 'prime':
        this.temporal = true;
        return logic.after(this.relation(relation.operand, frame));
      case 'let':
        return this.relation(relation.body, this.let(relation.variable, relation.value, frame));
      case 'if': {
        const condition = this.formula(relation.condition, true, frame, SkolemContext.Mixed);
        return logic.if(condition, this.relation(relation.whenTrue, frame), this.relation(relation.whenFalse, frame));
      }
      case 'empty':
        return logic.tuples([], relation.type.arity);
      case 'iden':
        return logic.identity(relations.univ);
      case 'successor':
        return relations.successor();
      case 'string':
        return relations.string(relation.value);
      case 'comprehension':
        return this.quantifiers.comprehension(relation.declarations, relation.body, frame);
      case 'call':
        return this.call(relation, frame, true, SkolemContext.Mixed);
      case 'singleton':
        return logic.singleton(this.number(relation.operand, frame));
      case 'atom':
      case 'witness':
        if (this.instanceNames.has(relation.name)) return this.instanceNames.get(relation.name)!;
        throw new Refusal(
          'atom-in-command',
          `\`${relation.name}\` belongs to one instance, so a command cannot use it.`,
          relation.span,
        );
    }
  }

  bound(bound: Bound, frame: Frame): LoweredBound {
    return this.multiplicities.lower(bound, (set) => this.relation(set, frame));
  }

  let(variable: Variable, value: Term, frame: Frame): Frame {
    if (value.sort === 'number') return frame.with(variable, this.number(value, frame));
    if (value.sort === 'relation') return frame.with(variable, this.relation(value, frame));
    // A formula is lowered only where it is used, but its strings and temporal operators count even if it is not.
    someTerm([value], (term) => this.notice(term), { throughCalls: true });
    return frame.with(variable, { formula: value, frame, lowered: new Map() });
  }

  private notice(term: Term): false {
    if (term.kind === 'string') this.relations.string(term.value);
    if (isTemporalOperator(term)) this.temporal = true;
    return false;
  }

  /** The callee's frame, or undefined where the recursion has gone as deep as it may. */
  enter(call: Call, frame: Frame, args = call.args.map((arg) => this.relation(arg, frame))): Frame | undefined {
    const { callee, span } = call;
    this.spend(span);
    const active = frame.activationsOf(callee);
    if (active > 0 && this.options.recursion === 0)
      throw new Refusal(
        'recursion',
        `\`${callee.name}\` calls itself, and recursion is off.\n` +
          'Say it with a closure (`^r` or `*r`), or allow a fixed depth with `%set recursion 3` (`--recursion 3`).',
        span,
      );
    return active > this.options.recursion ? undefined : frame.enter(callee, args);
  }

  /** With overflow forbidden, a test that overflows is neither true nor false. */
  atomic(test: Node, positive: boolean, place: SkolemContext): Node {
    const node = positive ? test : this.logic.not(test);
    return this.forbidsOverflow ? this.logic.and([node, this.withoutOverflow(test, place)]) : node;
  }

  withoutOverflow(node: Node, place: SkolemContext): Node {
    return this.forbidsOverflow && place !== SkolemContext.Mixed
      ? this.logic.not(this.overflow.in(node))
      : this.logic.true;
  }

  spend(span: Span): void {
    if ((++this.work & 0x3ff) !== 0) return;
    this.poll('terms', 0x400);
    if (this.work + this.logic.graph.size <= ENGINE_LIMITS.inlinedTerms) return;
    const limit = grouped(ENGINE_LIMITS.inlinedTerms);
    throw new Refusal(
      'limit',
      `Writing out these calls goes past the limit of ${limit} terms. Nest fewer calls, or reduce the recursion depth.`,
      span,
    );
  }

  number(number: Numeric, frame: Frame): Node {
    const { logic } = this;
    const { minInteger } = this.relations.universe;
    this.relations.unused.delete('Int');
    switch (number.kind) {
      case 'variable':
        return frame.lookUp(number.variable) as Node;
      case 'let':
        return this.number(number.body, this.let(number.variable, number.value, frame));
      case 'if': {
        const condition = this.formula(number.condition, true, frame, SkolemContext.Mixed);
        return logic.if(condition, this.number(number.whenTrue, frame), this.number(number.whenFalse, frame));
      }
      case 'literal':
        return logic.literal(number.value);
      case 'min':
        return logic.literal(minInteger);
      case 'max':
        return logic.literal(-minInteger - 1);
      case 'cardinality':
      case 'total':
        return logic[number.kind](this.relation(number.operand, frame));
      case 'arithmetic':
        return logic.arithmetic(number.op, this.number(number.left, frame), this.number(number.right, frame));
      case 'sum': {
        const opened = this.quantifiers.open(number.declarations, frame, 'plain');
        const term = (inner: Node, guard: Node): Node =>
          guard === logic.true ? inner : logic.if(guard, inner, logic.literal(0));
        return opened.binders.reduceRight(
          (inner, binder) => logic.sum(binder, term(inner, binder.guard)),
          this.number(number.body, opened.frame),
        );
      }
    }
  }

  private test(formula: Test, frame: Frame): Node {
    const { logic } = this;
    switch (formula.kind) {
      case 'count': {
        const operand = this.relation(formula.operand, frame);
        return formula.test === 'one'
          ? logic.and([logic.some(operand), logic.lone(operand)])
          : logic[formula.test](operand);
      }
      case 'in':
        return logic.subset(this.relation(formula.left, frame), this.relation(formula.right, frame));
      case 'equal':
        return logic.equal(this.relation(formula.left, frame), this.relation(formula.right, frame));
      case 'conforms':
        return this.multiplicities.conforms(
          this.relation(formula.value, frame),
          this.bound(formula.bound, frame),
          frame.level,
        );
      case 'compare': {
        const left = this.number(formula.left, frame);
        const right = this.number(formula.right, frame);
        const less = formula.op === '<' || formula.op === '>=' ? logic.less(left, right) : logic.less(right, left);
        return formula.op.length === 1 ? less : logic.not(less);
      }
      case 'disjoint':
        return logic.and(logic.apart(formula.operands.map((operand) => this.relation(operand, frame))));
      case 'totalOrder': {
        const [set, first, next] = [formula.set, formula.first, formula.next].map((part) => this.relation(part, frame));
        const sigs = this.relations.model.sigs.map((sig) => ({ ...sig, parent: sig.parent?.label }));
        const strict = isStrict(formula, sigs);
        return (strict ? strictOrder : laxOrder)(logic, frame.level, set, first, next);
      }
    }
  }

  /** Everything comes down to `until`, `since`, `after` and `before`. */
  private temporalFormula(formula: Temporal, positive: boolean, frame: Frame, place: SkolemContext): Node {
    const { logic } = this;
    const { kind } = formula;
    if (kind === 'after') return logic.after(this.formula(formula.operand, positive, frame, place & SHIFTED));
    if (kind === 'before') {
      const operand = this.formula(formula.operand, positive, frame, place & SHIFTED & (positive ? place : UNSURE));
      return positive ? logic.before(operand) : logic.not(logic.before(logic.not(operand)));
    }
    const op =
      kind === 'until' || kind === 'releases' || kind === 'eventually' || kind === 'always' ? 'until' : 'since';
    const seeksGoal = (kind === 'until' || kind === 'since' || kind === 'eventually' || kind === 'once') === positive;
    const { left, right, operand } = formula as { left?: Formula; right?: Formula; operand?: Formula };
    const repeated = place & SkolemContext.Monotone;
    const first = left && this.formula(left, positive, frame, repeated);
    const second = this.formula(right ?? operand!, positive, frame, seeksGoal ? place & SHIFTED : repeated);
    if (seeksGoal) return logic[op](first ?? logic.true, second);
    return logic.not(logic[op](first ? logic.not(first) : logic.true, logic.not(second)));
  }

  private branch(condition: Formula, side: (holds: boolean) => Node, frame: Frame, place: SkolemContext): Node {
    const { logic } = this;
    if (!this.forbidsOverflow || place === SkolemContext.Mixed)
      return logic.if(this.formula(condition, true, frame, SkolemContext.Mixed), side(true), side(false));
    return logic.or(
      [true, false].map((holds) =>
        logic.and([this.formula(condition, holds, frame, SkolemContext.Monotone), side(holds)]),
      ),
    );
  }

  private postponed({ formula, frame, lowered }: Postponed, positive: boolean, place: SkolemContext): Node {
    this.spend(formula.span);
    return this.remembering(lowered, 2 * place + Number(positive), () => this.formula(formula, positive, frame, place));
  }

  private call(call: Call, frame: Frame, positive: boolean, place: SkolemContext): Node {
    const { logic } = this;
    const { callee } = call;
    const args = call.args.map((arg) => this.relation(arg, frame));
    const inner = this.enter(call, frame, args);
    if (!inner)
      return callee.kind === 'fun' ? logic.tuples([], callee.body.type.arity) : positive ? logic.false : logic.true;
    const lower = (): Node =>
      callee.kind === 'fun' ? this.relation(callee.body, inner) : this.formula(callee.body, positive, inner, place);
    // With recursion, a call's meaning depends on how deep it already is.
    if (this.options.recursion > 0) return lower();
    let results = this.calls.get(callee);
    if (!results) this.calls.set(callee, (results = new Map()));
    return this.remembering(results, `${positive} ${place} ${args.map((arg) => arg.id).join()}`, lower);
  }

  /** A result that made witnesses is not kept, since each use needs its own. */
  private remembering<Key>(results: Map<Key, Node>, key: Key, lower: () => Node): Node {
    let node = results.get(key);
    if (!node) {
      const { witnesses } = this.quantifiers;
      const before = witnesses.length;
      node = lower();
      if (witnesses.length === before) results.set(key, node);
    }
    return node;
  }

  private isLeastInteger({ left, right }: { left: Relation; right: Relation }): boolean {
    const literal = (side: Relation): number | undefined =>
      side.kind === 'singleton' && side.operand.kind === 'literal' ? side.operand.value : undefined;
    return literal(left) === 0 && literal(right) === -this.relations.universe.minInteger;
  }
}
