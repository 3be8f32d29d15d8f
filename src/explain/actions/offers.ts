// The calls of actions that a model's step formulas offer in one state, and the guards that are false there.
import type { Tuple } from '../../instance/instance.js';
import type { Declaration, Formula, Relation, Term, Type, Variable } from '../../model/terms.js';
import { INT_TYPE, UNIV } from '../../model/types.js';
import { arityOf, boundsOf, isTemporalOperator } from '../../model/walk.js';
import { textOf, type Span } from '../../syntax/source.js';
import { listed, quoteCode } from '../../util/wording.js';
import { callText, type Action } from './action.js';
import type { CallReader, Point } from './calls.js';
import { parametersOf, type Part } from './outline.js';
import { branchesOf, isCall, isChoice, type CallPart, type TransitionSystem } from './system.js';

/** Stands for an argument that only the next state gives, such as an atom that the step creates. */
export const ANY = '_';

/** These read the past alone, so a guard may have them. */
const PAST = new Set<Term['kind']>(['historically', 'once', 'before', 'since', 'triggered']);
const MOST_REASONS = 3;

export interface Offer {
  readonly action: Action;
  readonly call: CallPart;
  /** True where the action is taken. It has no free variable. */
  readonly formula: Formula;
  /** Where present, the action is false whatever the next state is. */
  readonly blockedBy?: readonly Guard[];
}

export interface Guard {
  /** Such as "`RM$0.st = Working` is false". */
  readonly text: string;
  readonly span: Span;
}

/** The way from a fact to one of its parts. */
interface Path {
  readonly point: Point;
  /** Makes a formula of the whole model from one that is written at this part. */
  enclose(formula: Formula): Formula;
  /** The variables whose values depend on the next state. The point binds them to nothing. */
  readonly open: ReadonlySet<Variable>;
  readonly blockedBy?: readonly Guard[];
  readonly isChosen: boolean;
}

export class Offers {
  private readonly found: (Offer & { readonly isChosen: boolean })[] = [];

  constructor(
    private readonly system: TransitionSystem,
    private readonly reader: CallReader,
  ) {}

  /** As when steps are named, alternatives come before mere constraints, and those before other predicates. */
  at(position: number): Offer[] {
    const point = { position, bindings: this.reader.evaluator.unbound };
    const start: Path = { point, enclose: (formula) => formula, open: new Set(), isChosen: false };
    for (const { part, around } of this.system.stepFormulas) {
      const paths = around.reduce((outer, { formula }) => outer.flatMap((it) => this.enter(formula, it)), [start]);
      for (const path of paths) this.visit(part, path);
    }
    if (this.found.some(({ isChosen }) => isChosen)) return this.found.filter(({ isChosen }) => isChosen);
    if (this.found.every(({ call }) => call.isFrame)) {
      for (const call of this.system.mentioned())
        for (const path of this.bind(call.formula.callee.parameters, start)) this.visit(call, path);
    }
    return this.found;
  }

  private visit(part: Part, path: Path): void {
    const { formula, parts } = part;
    if (isCall(part)) {
      if (!this.system.dispatches(part)) return this.offer(part, path);
      return this.enter(formula, path).forEach((inner) => this.visit(parts[0], inner));
    }
    const isChosen = path.isChosen || isChoice(part);
    for (const branch of branchesOf(part)) {
      const conditions = conditionsOf(part, branch);
      const enclose = (inner: Formula): Formula =>
        path.enclose({
          sort: 'formula',
          kind: 'and',
          operands: [...conditions.map((it) => it.formula), inner],
          span: formula.span,
        });
      const blockedBy = path.blockedBy ?? this.firstBlocked(conditions, path);
      for (const inner of this.enter(formula, { ...path, enclose, blockedBy, isChosen })) this.visit(branch, inner);
    }
  }

  private offer(call: CallPart, path: Path): void {
    const { name, args, ...rest } = this.reader.action(call, path.point);
    const known = args.map((arg, i) => (this.isOpen(call.formula.args[i], path) ? { name: arg.name, text: ANY } : arg));
    this.found.push({
      action: {
        ...rest,
        text: callText(
          name,
          known.map(({ text }) => text),
        ),
        name,
        args: known,
      },
      call,
      formula: path.enclose(call.formula),
      blockedBy: path.blockedBy ?? this.blocked(call, path),
      isChosen: path.isChosen,
    });
  }

  /** The paths into the body of a `let`, a call or a quantifier. Any other formula binds nothing. */
  private enter(formula: Formula, path: Path): Path[] {
    if (formula.kind === 'quantified') return this.bind(formula.declarations, path);
    if (formula.kind !== 'let' && formula.kind !== 'call') return [path];
    const values: [Variable, Term][] =
      formula.kind === 'let'
        ? [[formula.variable, formula.value]]
        : parametersOf(formula.callee).map((parameter, index) => [parameter, formula.args[index]]);
    return [
      { ...path, point: this.reader.enter(formula, path.point), enclose: (it) => path.enclose(letting(values, it)) },
    ];
  }

  private bind([declaration, ...rest]: readonly Declaration[], path: Path): Path[] {
    if (!declaration) return [path];
    const { evaluator } = this.reader;
    const { variables, bound, span } = declaration;
    const arity = arityOf(bound);
    const points = boundsOf([declaration]).every((set) => this.isKnown(set, path))
      ? this.reader.allBindings([declaration], path.point)
      : undefined;
    // With no value to take, the variables stay open, so that the actions under them are still listed.
    if (!points?.length) {
      const empty = points && [{ text: `there is no value for ${quoteCode(textOf(span))}`, span }];
      const bindings = variables.reduce((outer, it) => evaluator.bind(outer, it, [], arity), path.point.bindings);
      const enclose = (body: Formula): Formula =>
        path.enclose({
          sort: 'formula',
          kind: 'quantified',
          quantifier: 'some',
          declarations: [declaration],
          body,
          span,
        });
      return this.bind(rest, {
        ...path,
        point: { ...path.point, bindings },
        enclose,
        open: new Set([...path.open, ...variables]),
        blockedBy: path.blockedBy ?? empty,
      });
    }
    return points.flatMap((point) => {
      const values = variables.map((variable): [Variable, Term] => {
        const tuples = evaluator.valueOf(variable, point.position, point.bindings) as readonly Tuple[];
        return [variable, termOf(tuples, arity, variable.span)];
      });
      return this.bind(rest, { ...path, point, enclose: (it) => path.enclose(letting(values, it)) });
    });
  }

  private firstBlocked(parts: readonly Part[], path: Path): readonly Guard[] | undefined {
    for (const part of parts) {
      const guards = this.blocked(part, path);
      if (guards) return guards;
    }
    return undefined;
  }

  /** The guards that make the part false in every next state. Undefined where the present state does not settle that. */
  private blocked(part: Part, path: Path): readonly Guard[] | undefined {
    const { formula, parts } = part;
    if (formula.kind === 'and') return this.firstBlocked(parts, path);
    if (this.isKnown(formula, path)) {
      if (this.reader.holds(formula, path.point)) return undefined;
      // The condition of an `else` branch has no `not` in the text.
      const isElse = 'isElse' in part;
      return [{ text: `${quoteCode(this.reader.written(formula, path.point), 90)} is ${isElse}`, span: formula.span }];
    }
    const all = (each: readonly (readonly Guard[] | undefined)[]): readonly Guard[] | undefined =>
      each.every((guards) => guards !== undefined) ? each.flat() : undefined;
    if (formula.kind === 'or') return all(parts.map((it) => this.blocked(it, path)));
    if (formula.kind === 'let' || formula.kind === 'call')
      return parts.length > 0 ? this.blocked(parts[0], this.enter(formula, path)[0]) : undefined;
    if ((formula.kind === 'if' || formula.kind === 'implies') && this.isKnown(parts[0].formula, path)) {
      const taken = parts.at(this.reader.holds(parts[0].formula, path.point) ? 1 : 2);
      return taken && this.blocked(taken, path);
    }
    if (formula.kind !== 'quantified' || (formula.quantifier !== 'some' && formula.quantifier !== 'one'))
      return undefined;
    const paths = this.enter(formula, { ...path, blockedBy: undefined });
    return all(paths.map((inner) => inner.blockedBy ?? this.blocked(parts[0], inner)));
  }

  /** Whether the states so far settle the term's value. */
  private isKnown(term: Term, path: Path): boolean {
    const looksAhead = (it: Term): boolean => isTemporalOperator(it) && !PAST.has(it.kind);
    return !this.reader.contains(term, path.point.bindings, looksAhead) && !this.isOpen(term, path);
  }

  private isOpen(term: Term, { open, point }: Path): boolean {
    return (
      open.size > 0 &&
      this.reader.contains(term, point.bindings, (it) => it.kind === 'variable' && open.has(it.variable))
    );
  }
}

/** What must be true besides a branch for that branch to be taken. */
function conditionsOf({ formula, parts }: Part, branch: Part): readonly (Part & { readonly isElse?: true })[] {
  if (formula.kind === 'and') return parts.filter((part) => part !== branch);
  if (formula.kind !== 'if' && formula.kind !== 'implies') return [];
  const [condition] = parts;
  if (branch === parts[1]) return [condition];
  const { span } = condition.formula;
  return [{ ...condition, formula: { sort: 'formula', kind: 'not', operand: condition.formula, span }, isElse: true }];
}

export function reasonOf(guards: readonly Guard[]): string {
  const texts = [...new Set(guards.map(({ text }) => text))];
  const more = texts.length - MOST_REASONS;
  return listed(more > 0 ? [...texts.slice(0, MOST_REASONS), `so on for ${more} more alternatives`] : texts);
}

function letting(values: readonly (readonly [Variable, Term])[], formula: Formula): Formula {
  return values.reduceRight<Formula>(
    (body, [variable, value]) => ({ sort: 'formula', kind: 'let', variable, value, body, span: body.span }),
    formula,
  );
}

function termOf(tuples: readonly Tuple[], arity: number, span: Span): Relation {
  const typeOf = (columns: number): Type => ({ arity: columns, products: [Array<typeof UNIV>(columns).fill(UNIV)] });
  const base = { sort: 'relation', span, type: typeOf(1) } as const;
  const atomOf = (atom: string): Relation => {
    if (atom.startsWith('"')) return { ...base, kind: 'string', value: atom.slice(1, -1) };
    if (!/^-?\d+$/.test(atom)) return { ...base, kind: 'atom', name: atom };
    return {
      ...base,
      type: INT_TYPE,
      kind: 'singleton',
      operand: { sort: 'number', kind: 'literal', value: Number(atom), span },
    };
  };
  const products = tuples.map((tuple) =>
    tuple.map(atomOf).reduce((left, right, i) => ({ ...base, type: typeOf(i + 1), kind: 'product', left, right })),
  );
  if (products.length === 0) return { ...base, type: { arity, products: [] }, kind: 'empty' };
  return products.reduce((left, right) => ({ ...base, type: typeOf(arity), kind: 'union', left, right }));
}
