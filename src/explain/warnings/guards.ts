// What must be so for an assertion to say anything: its variables have values, and its premises hold.
import type { Declaration, Formula } from '../../model/terms.js';
import { conjunction, unary, type Of } from '../terms.js';

export interface Guard {
  /** The implication or quantifier. */
  readonly formula: Formula;
  readonly subject: { readonly premise: Formula } | { readonly declaration: Declaration };
  /** True in just those instances that get past this guard and all before it. */
  readonly reached: Formula;
  readonly outer?: Guard;
  /** The innermost call that it is read in. */
  readonly call?: Of<'call'>;
  /** The states of a trace in which the assertion reads it. */
  readonly states: 'first' | 'later' | 'all';
}

/** Puts a formula back under what it was found under, with each "for all" turned into "for some". */
type Enclose = (formula: Formula) => Formula;

/** A part of the assertion that is not taken apart any further. */
export interface Leaf {
  readonly formula: Formula;
  readonly enclose: Enclose;
}

/** The way down from the assertion to one of its parts. */
interface Path extends Pick<Guard, 'outer' | 'states' | 'call'> {
  readonly enclose: Enclose;
  readonly calls: number;
}

const DEEPEST_CALL = 4;
const MOST_GUARDS = 50;

export function partsOf(assertion: Formula): { guards: Guard[]; leaves: Leaf[] } {
  const guards: Guard[] = [];
  const leaves: Leaf[] = [];

  function visit(formula: Formula, path: Path): void {
    if (guards.length >= MOST_GUARDS) return;
    const { enclose, outer, states, call, calls } = path;
    const within = (body: Formula, wrap: Enclose, change: Partial<Path> = {}): void =>
      visit(body, { ...path, ...change, enclose: (inner) => enclose(wrap(inner)) });

    if (formula.kind === 'and') for (const operand of formula.operands) visit(operand, path);
    else if (formula.kind === 'let') within(formula.body, (body) => ({ ...formula, body }));
    else if (formula.kind === 'always' || formula.kind === 'after') {
      const kind = formula.kind === 'always' ? 'eventually' : 'after';
      const later = kind === 'after' || states === 'later';
      within(formula.operand, (operand) => unary(kind, operand), { states: later ? 'later' : 'all' });
    } else if (formula.kind === 'call' && !formula.callee.span.source.library && calls < DEEPEST_CALL) {
      const { callee } = formula;
      within(callee.body, (body) => ({ ...formula, callee: { ...callee, body } }), { call: formula, calls: calls + 1 });
    } else if (formula.kind === 'implies') {
      const premise = formula.left;
      guards.push({ formula, reached: enclose(premise), subject: { premise }, outer, states, call });
      leaves.push({ formula: premise, enclose });
      within(formula.right, (rest) => conjunction(formula.span, premise, rest), { outer: guards.at(-1) });
    } else if (formula.kind === 'quantified' && (formula.quantifier === 'all' || formula.quantifier === 'no')) {
      let guard = outer;
      for (const [i, declaration] of formula.declarations.entries()) {
        const declarations = formula.declarations.slice(0, i + 1);
        const reached = enclose({ ...formula, quantifier: 'some', declarations, body: conjunction(formula.span) });
        guards.push((guard = { formula, reached, subject: { declaration }, outer: guard, states, call }));
      }
      const wrap: Enclose = (body) => ({ ...formula, quantifier: 'some', body });
      if (formula.quantifier === 'all') within(formula.body, wrap, { outer: guard });
      else leaves.push({ formula: formula.body, enclose: (inner) => enclose(wrap(inner)) });
    } else leaves.push({ formula, enclose });
  }

  visit(assertion, { enclose: (formula) => formula, states: 'first', calls: 0 });
  return { guards, leaves };
}
