// The transition system that a model describes: its step formulas, and which of their predicates are the actions.
// A predicate in a step formula is one of three things. An action says what happens (`pay[o]`). A dispatcher only
// chooses between actions (`next`), and is looked through. A helper is called by actions, and is never reached.
import { typeOfBound } from '../../model/expressions/bounds.js';
import type { Command, Fact, Model, Predicate } from '../../model/model.js';
import type { Formula, Term } from '../../model/terms.js';
import { childrenOf } from '../../model/walk.js';
import { textOf, type Span } from '../../syntax/source.js';
import { argumentsOf, type Call, type Outliner, type Part } from './outline.js';

export type CallPart = Part & { readonly formula: Call };

/** A formula that is assumed of every step, with the parts around it, outermost first. */
export interface StepFormula {
  readonly part: Part;
  readonly around: readonly Part[];
}

export class TransitionSystem {
  readonly stepFormulas: StepFormula[] = [];
  /** All that the command assumes of every state or step, as opposed to what it looks for. */
  readonly assumptions: StepFormula[] = [];
  private readonly roots: readonly Part[];
  /** For each predicate or macro, those that call it in a step formula. Each is known by the place of its name. */
  private readonly callers = new Map<Span, Set<Span>>();
  /** The reverse, without frame conditions. The step formulas themselves are the caller `undefined`. */
  private readonly callees = new Map<Span | undefined, Set<Span>>();

  constructor(
    model: Model,
    command: Command,
    readonly outliner: Outliner,
  ) {
    const facts = model.facts.filter(({ span }) => !span.source.library);
    this.roots = [...facts.map((fact) => formulaOf(fact, outliner)), goalOf(command)].map((it) => outliner.outline(it));
    this.roots.forEach((root, index) => {
      const ofCommand = index === facts.length;
      this.gather(root, !ofCommand || command.kind === 'run', [], ofCommand);
    });
    for (const { part } of this.stepFormulas) this.noteCallers(part);
    if (this.stepFormulas.length === 0) for (const root of this.roots) this.noteCallers(root);
  }

  /** Whether the predicate only chooses between actions. */
  dispatches(call: CallPart): boolean {
    const effects = effectsOf(call.parts[0]);
    if (effects.length === 1 && isCall(effects[0])) return this.dispatches(effects[0]);
    const isBare = argumentsOf(call.formula).length === 0;
    // `all q: Node - p | follow[q]` is what one action does to the others.
    const offered = effects.map((effect) =>
      !isCall(effect) && (isBare || offersChoice(effect)) ? callsIn(effect) : [],
    );
    const callees = new Set(offered.flat().map(keyOf));
    const isHelper = (it: CallPart): boolean =>
      (this.callers.get(keyOf(it))?.size ?? 0) > 1 &&
      (callees.size === 1 || argumentsOf(it.formula).some(({ kind }) => kind !== 'variable'));
    const own = offered.map((calls) => new Set(calls.filter((it) => !it.isFrame && !isHelper(it)).map(keyOf)));
    // Beside an effect of its own, only a predicate with no parameters is taken for a choice, as `next` is with a clock.
    if (own.some(({ size }) => size === 0)) return isBare && own.some(({ size }) => size > 1);
    // `request[p] { some m: Message | send[p, m] }` is an action where it is one among others.
    return own.length > 0 && (callees.size > 1 || isBare || !this.hasPeers(call));
  }

  /** Whether other predicates that change something are called from where this one is. */
  private hasPeers(call: CallPart): boolean {
    const key = keyOf(call);
    return [...this.callees.values()].some((called) => called.has(key) && called.size > 1);
  }

  /** The predicates that could be actions by themselves, wherever the facts and the command call them. */
  mentioned(): CallPart[] {
    const found = new Map<Predicate, CallPart>();
    const seen = new Set<Predicate>();
    const visit = (part: Part): void => {
      // As in `always some events`, where the function `events` collects the actions that are true.
      if (part.isStep && part.parts.length === 0)
        for (const callee of predicatesIn(part.formula))
          if (!seen.has(callee)) visit(this.outliner.outline(openCall(callee)));
      // A macro's parameters have no bounds to range over.
      if (!isCall(part) || (part.formula.written !== undefined && part.formula.args.length > 0))
        return part.parts.forEach(visit);
      const { callee } = part.formula;
      if (seen.has(callee)) return;
      seen.add(callee);
      const alone = this.outliner.outline(openCall(callee)) as CallPart;
      if (alone.isStep && !this.dispatches(alone)) found.set(callee, alone);
      else part.parts.forEach(visit);
    };
    this.roots.forEach(visit);
    return [...found.values()];
  }

  /** `positive`: the part is affirmed, and not denied. `isAssumed`: the command demands just that of it. */
  private gather(part: Part, positive: boolean, around: readonly Part[], isAssumed: boolean): void {
    const { kind } = part.formula;
    if (part.repeats && positive) {
      const found = { part: part.parts[0], around: [...around, part] };
      if (found.part.isStep) this.stepFormulas.push(found);
      if (isAssumed) this.assumptions.push(found);
    }
    if (kind === 'iff' || (kind === 'eventually' && around.some(({ repeats }) => repeats))) return;
    part.parts.forEach((inner, index) => {
      const isDenied =
        kind === 'not' ||
        (kind === 'implies' && index === 0) ||
        (kind === 'quantified' && part.formula.quantifier === 'no');
      this.gather(
        inner,
        positive !== isDenied,
        [...around, part],
        isAssumed && settlesOperands(part.formula, positive),
      );
    });
  }

  private noteCallers(part: Part, caller?: Span): void {
    const callee = isCall(part) ? keyOf(part) : undefined;
    if (callee && caller && part.isStep) this.callers.set(callee, (this.callers.get(callee) ?? new Set()).add(caller));
    if (callee && part.isStep && !part.isFrame)
      this.callees.set(caller, (this.callees.get(caller) ?? new Set()).add(callee));
    for (const inner of part.parts) this.noteCallers(inner, callee && part.isStep ? callee : caller);
  }
}

function keyOf({ formula }: CallPart): Span {
  return formula.callee.nameSpan;
}

export function isCall(part: Part): part is CallPart {
  return part.formula.kind === 'call' && part.parts.length > 0 && !part.formula.callee.span.source.library;
}

/** The parts in which an action may occur. In a conjunction, frame conditions only accompany it. */
export function branchesOf({ formula, parts }: Part): readonly Part[] {
  const steps = parts.filter(({ isStep }) => isStep);
  switch (formula.kind) {
    case 'and':
      return steps.length === 1 ? steps : steps.filter(({ isFrame }) => !isFrame);
    case 'or':
    case 'let':
      return steps;
    case 'quantified':
      return formula.quantifier === 'no' ? [] : steps;
    case 'if':
    case 'implies':
      return steps.filter((part) => part !== parts[0]);
    case 'call':
    case 'variable':
    case 'not':
    case 'iff':
    case 'count':
    case 'in':
    case 'equal':
    case 'conforms':
    case 'compare':
    case 'disjoint':
    case 'totalOrder':
    case 'always':
    case 'eventually':
    case 'after':
    case 'until':
    case 'releases':
    case 'historically':
    case 'once':
    case 'before':
    case 'since':
    case 'triggered':
      return [];
  }
}

export function isChoice({ formula }: Part): boolean {
  return formula.kind === 'quantified' ? formula.quantifier !== 'all' : formula.kind === 'or' || formula.kind === 'if';
}

/** Whether a formula with this truth settles the truth of each of its operands, as a true `and` does. */
function settlesOperands({ kind }: Formula, truth: boolean): boolean {
  if (kind === 'or' || kind === 'implies') return !truth;
  return kind === 'and' ? truth : ['let', 'call', 'quantified', 'not'].includes(kind);
}

function offersChoice(part: Part): boolean {
  return isChoice(part) || part.formula.kind === 'implies' || branchesOf(part).some(offersChoice);
}

/** The conjuncts that change something. Where `some x | …` has several, they count and it does not. */
function effectsOf(part: Part): readonly Part[] {
  const { kind } = part.formula;
  if (kind === 'and' || kind === 'let') return branchesOf(part).flatMap(effectsOf);
  const inner = kind === 'quantified' ? branchesOf(part).flatMap(effectsOf) : [];
  return inner.length > 1 ? inner : [part];
}

/** The calls that a part offers as whole alternatives. */
function callsIn(part: Part): CallPart[] {
  if (isCall(part)) return [part];
  const branches = branchesOf(part);
  return part.formula.kind === 'and' && branches.length > 1 ? [] : branches.flatMap(callsIn);
}

/** Those that an expression calls, through functions too, but not those that they call in turn. */
function predicatesIn(root: Term): Predicate[] {
  const terms = new Set([root]);
  const found: Predicate[] = [];
  for (const term of terms) {
    for (const child of childrenOf(term)) terms.add(child);
    if (term.kind !== 'call' || term.callee.span.source.library) continue;
    if (term.callee.kind === 'pred') found.push(term.callee);
    else terms.add(term.callee.body);
  }
  return found;
}

/** An appended fact is about each atom of its signature, in every state. */
function formulaOf({ formula, appended }: Fact, { over }: Outliner): Formula {
  if (!appended) return formula;
  const { span } = formula;
  const { sig, self } = appended;
  const set = { sort: 'relation', kind: 'sig', sig, span, type: { arity: 1, products: [[sig]] } } as const;
  const bound = { kind: 'within', span, multiplicity: 'one', set } as const;
  const declarations = [{ variables: [self], disjoint: false, bound, span }];
  const operand: Formula = {
    sort: 'formula',
    kind: 'quantified',
    quantifier: 'all',
    declarations,
    body: formula,
    span,
  };
  return over === undefined ? { sort: 'formula', kind: 'always', operand, span } : operand;
}

/** The checker unfolds the predicate of `run p`. This folds it again, since `p` may be an action. */
function goalOf({ kind, formula, span }: Command): Formula {
  const name = /\brun\s+(?:this\/)?([^\s{]+)\s*(?:$|\b(?:for|expect)\b)/.exec(textOf(span))?.[1];
  if (kind !== 'run' || name === undefined) return formula;
  const quantified = formula.kind === 'quantified' && formula.span.start < formula.declarations[0].span.start;
  const [parameters, body] = quantified ? [formula.declarations, formula.body] : [[], formula];
  const place = { span: formula.span, nameSpan: formula.span };
  const call = openCall({ kind: 'pred', name, label: name, private: false, parameters, body, ...place });
  return quantified ? { ...formula, body: call } : call;
}

/** The call of a predicate on its own parameters. */
function openCall(callee: Predicate): Call {
  const args = callee.parameters.flatMap(({ variables, bound }) =>
    variables.map((variable) => {
      const type = typeOfBound(bound);
      return { sort: 'relation', kind: 'variable', variable, type, span: variable.span } as const;
    }),
  );
  return { sort: 'formula', kind: 'call', callee, args, span: callee.nameSpan };
}
