// The facts and a goal, sorted into the constraints on a step, the invariants, and the rest.
import type { Fact, Model } from '../../model/model.js';
import type { Formula, Term, Variable } from '../../model/terms.js';
import { boundsOf, childrenOf, isTemporalOperator, someTerm } from '../../model/walk.js';
import {
  closedFormulaOf,
  conjunction,
  disjunction,
  isPastOperator,
  isTemporal,
  mutableIn,
  recursiveCalls,
  unary,
} from '../terms.js';

export interface System {
  /** True in every state, and about that state and the next. */
  readonly steps: Formula[];
  /** For each of those, what it demands of the present state alone. */
  readonly guards: Formula[];
  /** True in every state, and about no later one. */
  readonly invariants: Formula[];
  /** The initial conditions, fairness, and the goal. */
  readonly rest: Formula[];
}

const DEEPEST_CALL = 8;

/** Such facts hold in each state by itself, and include the one that defines an order. */
export function isPartOfDeclarations({ appended, formula }: Fact): boolean {
  return appended ? !isTemporal(formula) : !isTemporal(formula) && !readsMutable(formula);
}

function readsMutable(term: Term): boolean {
  const varies = (it: Term): boolean =>
    !!mutableIn(it) ||
    it.kind === 'iden' ||
    it.kind === 'reflexiveClosure' ||
    (it.kind === 'sig' && it.sig.builtin === 'univ');
  return someTerm([term], varies, { throughCalls: true });
}

/** `visitTerm` may throw, to end the work: calls can multiply it. */
export function systemOf(model: Model, goal: Formula, visitTerm: () => void): System {
  const system: System = { steps: [], guards: [], invariants: [], rest: [] };

  function visit(
    formula: Formula,
    positive: boolean,
    enclose: (part: Formula) => Formula,
    isAlways: boolean,
    calls: number,
  ): void {
    const within = (part: Formula, wrap: (inner: Formula) => Formula, depth = calls): void =>
      visit(part, positive, (inner) => enclose(wrap(inner)), isAlways, depth);
    const whole = enclose(positive ? formula : unary('not', formula));
    visitTerm();
    const reach = isAlways ? lookaheadOf(whole, visitTerm) : Infinity;
    if (reach === 0) return void system.invariants.push(whole);

    if (formula.kind === 'and' && (positive || formula.operands.length === 1))
      return formula.operands.forEach((operand) => within(operand, (it) => it));
    if (reach === 1) return void system.steps.push(whole);
    if (isTemporal(formula)) {
      if (formula.kind === 'not') return visit(formula.operand, !positive, enclose, isAlways, calls);
      if (formula.kind === 'let') return within(formula.body, (body) => ({ ...formula, body }));
      if (formula.kind === 'always' && positive) return visit(formula.operand, true, enclose, true, calls);
      if (formula.kind === 'implies' && !positive) {
        visit(formula.left, true, enclose, isAlways, calls);
        return within(formula.right, (it) => it);
      }
      if (formula.kind === 'call' && calls < DEEPEST_CALL && !isRecursive(formula))
        return within(formula.callee.body, (body) => ({ ...formula, callee: { ...formula.callee, body } }), calls + 1);
      // `all x: S | always p` is `always all x: S | p` only where S does not change.
      const isUniversal = formula.kind === 'quantified' && formula.quantifier === 'all' && positive;
      if (isUniversal && (isAlways || !readsMutable(enclose({ ...formula, body: conjunction(formula.span) }))))
        return within(formula.body, (body) => ({ ...formula, body }));
    }
    system.rest.push(isAlways ? unary('always', whole) : whole);
  }

  const facts = model.facts.filter((fact) => !isPartOfDeclarations(fact)).map(closedFormulaOf);
  for (const formula of [...facts, goal]) visit(formula, true, (part) => part, false, 0);
  return { ...system, guards: system.steps.map((step) => guardsOf(step, true, new Set(), visitTerm)) };
}

function isRecursive(call: Term): boolean {
  return recursiveCalls([call]).length > 0;
}

/** How many states ahead a closed term may read; Infinity where there is no bound. */
function lookaheadOf(root: Term, visitTerm: () => void): number {
  type Ahead = ReadonlyMap<Variable, number>;
  const active = new Set<Term>();

  function ahead(term: Term, variables: Ahead): number {
    visitTerm();
    const most = (terms: readonly Term[]): number =>
      terms.reduce((it, part) => Math.max(it, ahead(part, variables)), 0);
    if (term.kind === 'variable') return variables.get(term.variable) ?? 0;
    if (term.kind === 'let') return ahead(term.body, new Map(variables).set(term.variable, most([term.value])));
    if (term.kind === 'prime' || term.kind === 'after') return 1 + most([term.operand]);
    if (isTemporalOperator(term) && !isPastOperator(term)) return Infinity;
    if (term.kind !== 'call' || !isTemporal(term.callee.body)) return most(childrenOf(term));
    const { body, parameters } = term.callee;
    if (active.has(body)) return Infinity;
    const args = parameters.flatMap((it) => it.variables).map((it, i) => [it, most([term.args[i]])] as const);
    active.add(body);
    const reach = ahead(body, new Map(args));
    active.delete(body);
    return reach;
  }
  return ahead(root, new Map());
}

/**
 * A step with all that speaks of the next state taken to go its way, so that only the guards are left. Where these are
 * false, the step is false whatever comes next. `primed` are the variables that stand for something in the next state.
 */
function guardsOf(formula: Formula, positive: boolean, primed: ReadonlySet<Variable>, visitTerm: () => void): Formula {
  const readsNext = (term: Term): boolean => {
    visitTerm();
    return term.kind === 'prime' || term.kind === 'after' || (term.kind === 'variable' && primed.has(term.variable));
  };
  const isAhead = (term: Term): boolean => someTerm([term], readsNext, { throughCalls: true });
  const inner = (part: Formula, sign = positive, more: readonly Variable[] = []): Formula =>
    guardsOf(part, sign, new Set([...primed, ...more]), visitTerm);
  if (!isAhead(formula)) return formula;
  if (formula.kind === 'and' || formula.kind === 'or')
    return { ...formula, operands: formula.operands.map((operand) => inner(operand)) };
  if (formula.kind === 'not') return { ...formula, operand: inner(formula.operand, !positive) };
  if (formula.kind === 'implies')
    return { ...formula, left: inner(formula.left, !positive), right: inner(formula.right) };
  if (formula.kind === 'if' && !isAhead(formula.condition))
    return { ...formula, whenTrue: inner(formula.whenTrue), whenFalse: inner(formula.whenFalse) };
  if (formula.kind === 'let')
    return { ...formula, body: inner(formula.body, positive, isAhead(formula.value) ? [formula.variable] : []) };
  if (formula.kind === 'call' && !isRecursive(formula)) {
    const { callee, args } = formula;
    const parameters = callee.parameters.flatMap(({ variables }) => variables).filter((_, i) => isAhead(args[i]));
    return { ...formula, callee: { ...callee, body: inner(callee.body, positive, parameters) } };
  }
  if (formula.kind === 'quantified' && !boundsOf(formula.declarations).some(isAhead)) {
    const { quantifier, body } = formula;
    if (quantifier !== 'one' && quantifier !== 'lone')
      return { ...formula, body: inner(body, positive !== (quantifier === 'no')) };
    if (quantifier === 'one' && positive) return { ...formula, quantifier: 'some', body: inner(body) };
  }
  return (positive ? conjunction : disjunction)(formula.span);
}
