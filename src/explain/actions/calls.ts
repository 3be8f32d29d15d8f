// A call of an action predicate in one instance: its arguments as values and as text.
import { frameOf } from '../../instance/bindings.js';
import type { Bindings, Evaluator } from '../../instance/evaluator.js';
import type { Tuple } from '../../instance/instance.js';
import { variablesIn } from '../../instance/structure.js';
import type { Declaration, Formula, Relation, Term, Variable } from '../../model/terms.js';
import { childrenOf, someTerm } from '../../model/walk.js';
import { textOf } from '../../syntax/source.js';
import { callText, tuplesText, type Action, type Argument } from './action.js';
import { argumentsOf, parametersOf, type Call, type Outliner, type Part } from './outline.js';
import type { CallPart } from './system.js';

/** For one declaration. With more, an action is offered once, and the solver chooses. */
const MOST_BINDINGS = 512;

/** Where a formula is read. */
export interface Point {
  readonly position: number;
  readonly bindings: Bindings;
}

export class CallReader {
  constructor(
    readonly evaluator: Evaluator,
    private readonly outliner: Outliner,
  ) {}

  holds(formula: Formula, { position, bindings }: Point): boolean {
    return this.evaluator.evaluate(formula, position, bindings);
  }

  enter(term: Term & { readonly kind: 'let' | 'call' }, { position, bindings }: Point): Point {
    // An outline has no recursive call, so each call in it has a body.
    return { position, bindings: this.evaluator.enter(term, bindings)! };
  }

  /** Where a variable ranges over too many sets, only the instance's witnesses for it. */
  bindings(declarations: readonly Declaration[], point: Point): Point[] {
    return this.enumerate(declarations, point).points;
  }

  /** Undefined where a variable ranges over too many sets. */
  allBindings(declarations: readonly Declaration[], point: Point): Point[] | undefined {
    const { points, isComplete } = this.enumerate(declarations, point);
    return isComplete && points.length <= MOST_BINDINGS ? points : undefined;
  }

  private enumerate(declarations: readonly Declaration[], outer: Point): { points: Point[]; isComplete: boolean } {
    const points: Point[] = [];
    const isComplete = this.evaluator.forEachBinding(declarations, outer.position, outer.bindings, (bindings) => {
      points.push({ position: outer.position, bindings });
    });
    return { points, isComplete };
  }

  action({ formula, parts, isFrame }: CallPart, point: Point): Action {
    const { name } = formula.callee;
    const parameters = parametersOf(formula.callee);
    const args = argumentsOf(formula).map((_, index) => this.argument(formula, parameters[index], index, point));
    const texts = args.map(({ text }) => text);
    const reads = singletonsRead(parts[0]);
    return {
      text: callText(name, texts),
      name,
      args,
      ...(reads.length > 0 && { reads }),
      ...(isFrame && { idle: true }),
    };
  }

  /** The values of the body's leading `some` variables, where exactly one binding fits. */
  chosen({ formula }: CallPart, point: Point): Argument[] {
    const visit = (body: Formula, at: Point): Argument[] => {
      if (body.kind === 'let') return visit(body.body, this.enter(body, at));
      if (body.kind === 'and') return body.operands.flatMap((operand) => visit(operand, at));
      const taken = body.kind === 'or' ? body.operands.filter((operand) => this.holds(operand, at)) : [];
      if (taken.length === 1) return visit(taken[0], at);
      if (body.kind !== 'quantified' || (body.quantifier !== 'some' && body.quantifier !== 'one')) return [];
      const fitting = this.bindings(body.declarations, at).filter((inner) => this.holds(body.body, inner));
      if (fitting.length !== 1) return [];
      return body.declarations
        .flatMap(({ variables }) => variables)
        .map((variable) => {
          const tuples = this.evaluator.valueOf(variable, at.position, fitting[0].bindings) as readonly Tuple[];
          return { name: variable.name, text: tuplesText(tuples), tuples };
        });
    };
    return visit(formula.callee.body, this.enter(formula, point));
  }

  /** The call as a test that any evaluator can make, with the variables at their present values. */
  replayable(call: Call, { position, bindings }: Point): (evaluator: Evaluator) => boolean {
    const carry = (term: Term, from: Bindings, to: Evaluator): Bindings =>
      variablesIn(term).reduce((carried, variable) => {
        const it = this.evaluator.substituteOf(variable, from);
        if (it) return carried.withTerm(variable, it.term, carry(it.term, it.bindings, to));
        const { arity } = frameOf(variable, from).value!;
        return to.bind(carried, variable, this.evaluator.valueOf(variable, position, from) as readonly Tuple[], arity);
      }, to.unbound);
    return (evaluator) => evaluator.evaluate(call, position, carry(call, bindings, evaluator));
  }

  /** The ordered states that the arguments are, or are read from: one value for each distinct term, in order. */
  states(call: Call, point: Point): (readonly Tuple[])[] {
    const found = new Map<string, readonly Tuple[]>();
    for (const arg of argumentsOf(call)) this.findStates(arg, point, found);
    return [...found.values()];
  }

  private findStates(term: Term, point: Point, found: Map<string, readonly Tuple[]>): void {
    const { position, bindings } = point;
    if (this.outliner.isState(term)) {
      found.set(textOf(term.span), this.evaluator.evaluate(term, position, bindings));
    } else if (term.kind === 'variable') {
      const it = this.evaluator.substituteOf(term.variable, bindings);
      if (it) this.findStates(it.term, { position, bindings: it.bindings }, found);
    } else if (!bindsVariables(term)) {
      for (const child of childrenOf(term)) this.findStates(child, point, found);
    }
  }

  private argument(call: Call, { name }: Variable, index: number, point: Point): Argument {
    const term = call.args[index];
    const states = new Map<string, readonly Tuple[]>();
    this.findStates(term, point, states);
    const state = states.size > 0 && { state: true as const };
    // `s.near` in `cross[s.near, t.near]`, and `count` in `increment[count]`, mean the relation and not its value.
    const isByName = state ? !this.outliner.isState(term) : this.isReadAhead(call, index, point);
    if (isByName) return { name, text: this.written(term, point), ...state };
    const tuples = this.evaluator.evaluate(term, point.position, point.bindings);
    return { name, text: tuplesText(tuples, term.type.arity), tuples, ...state };
  }

  /** Whether the argument is primed, or depends on the state and is under a prime in the callee. */
  private isReadAhead({ callee, args, written }: Call, index: number, { bindings }: Point): boolean {
    if (this.contains(args[index], bindings, ({ kind }) => kind === 'prime')) return true;
    return (
      this.contains(args[index], bindings, isMutable) &&
      (written !== undefined || isReadLater(parametersOf(callee)[index], callee.body))
    );
  }

  /** Whether some part of the term passes the test, once its variables are substituted. */
  contains(term: Term, bindings: Bindings, test: (term: Term) => boolean): boolean {
    if (someTerm([term], test, { throughCalls: true })) return true;
    return variablesIn(term).some((variable) => {
      const it = this.evaluator.substituteOf(variable, bindings);
      return !!it && this.contains(it.term, it.bindings, test);
    });
  }

  /** The term as it is written, with what each of its variables stands for in that variable's place. */
  written(term: Term, point: Point): string {
    const { position, bindings } = point;
    if (term.kind === 'variable') {
      const it = this.evaluator.substituteOf(term.variable, bindings);
      if (it && !this.outliner.isState(term)) return this.written(it.term, { position, bindings: it.bindings });
      return tuplesText(this.evaluator.evaluate(term as Relation, position, bindings));
    }
    const { source, start, end } = term.span;
    const free = variablesIn(term);
    const uses = new Map<number, Term>();
    someTerm([term], (it) => {
      // An implicit `this` is not in the text, and the body of a macro is elsewhere.
      const isInText = it.span.source === source && it.span.start >= start && it.span.end <= end;
      if (it.kind === 'variable' && isInText && free.includes(it.variable) && textOf(it.span) === it.variable.name)
        uses.set(it.span.start, it);
      return false;
    });
    let text = '';
    let at = start;
    for (const [from, use] of [...uses].sort(([a], [b]) => a - b)) {
      text += source.text.slice(at, from) + enclosed(this.written(use, point));
      at = use.span.end;
    }
    return (text + source.text.slice(at, end)).replace(/\s+/g, ' ');
  }
}

function singletonsRead({ formula, parts, isStep }: Part): string[] {
  if (isStep) return formula.kind === 'and' ? [...new Set(parts.flatMap(singletonsRead))] : [];
  const labels = new Set<string>();
  someTerm([formula], (term) => {
    if (
      term.kind === 'join' &&
      term.left.kind === 'sig' &&
      term.left.sig.multiplicity === 'one' &&
      isMutable(term.right)
    )
      labels.add(term.left.sig.label);
    return false;
  });
  return [...labels];
}

function enclosed(text: string): string {
  return /^[^"]*[ >]/.test(text) ? `(${text})` : text;
}

function bindsVariables(term: Term): boolean {
  return term.kind === 'let' || 'declarations' in term;
}

function isMutable(term: Term): boolean {
  return term.kind === 'sig' ? term.sig.variable : term.kind === 'field' && term.field.variable;
}

/** Whether the variable occurs under a prime or `after`, here or in a predicate that it is passed to. */
function isReadLater(variable: Variable, body: Term, seen = new Set<Variable>()): boolean {
  if (seen.has(variable)) return false;
  seen.add(variable);
  const reads = (term: Term): boolean => someTerm([term], (it) => it.kind === 'variable' && it.variable === variable);
  return someTerm([body], (term) => {
    if (term.kind === 'prime' || term.kind === 'after') return reads(term);
    if (term.kind === 'let') return reads(term.value) && isReadLater(term.variable, term.body, seen);
    if (term.kind !== 'call') return false;
    return parametersOf(term.callee).some((it, i) => reads(term.args[i]) && isReadLater(it, term.callee.body, seen));
  });
}
