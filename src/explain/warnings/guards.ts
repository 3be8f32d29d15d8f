// What must be so for an assertion to say anything: its variables have values, and its premises hold.
import type { Declaration, Formula } from '../../model/terms.js';
import type { Span } from '../../syntax/source.js';

export interface Guard {
  /** True in just those instances that get past this guard and all before it. */
  readonly reached: Formula;
  readonly subject: { readonly premise: Formula } | { readonly declaration: Declaration };
  readonly outer?: Guard;
  /** The states of a trace in which the assertion reads it. */
  readonly states: 'first' | 'later' | 'all';
}

/** Puts a formula back under what it was found under, with each "for all" turned into "for some". */
type Enclose = (formula: Formula) => Formula;

/** The way down from the assertion to one of its parts. */
interface Path extends Pick<Guard, 'outer' | 'states'> {
  readonly enclose: Enclose;
  readonly calls: number;
}

const DEEPEST_CALL = 4;
const MOST_GUARDS = 50;

export function conjunction(span: Span, ...operands: Formula[]): Formula {
  return { sort: 'formula', kind: 'and', operands, span };
}

/** The guards that have no other inside them. */
export function innermostGuards(assertion: Formula): Guard[] {
  const guards: Guard[] = [];

  function visit(formula: Formula, path: Path): void {
    if (guards.length >= MOST_GUARDS) return;
    const { enclose, outer, states, calls } = path;
    const within = (body: Formula, wrap: Enclose, change: Partial<Path> = {}): void =>
      visit(body, { ...path, ...change, enclose: (inner) => enclose(wrap(inner)) });
    switch (formula.kind) {
      case 'and':
        for (const operand of formula.operands) visit(operand, path);
        return;
      case 'let':
        return within(formula.body, (body) => ({ ...formula, body }));
      case 'always':
      case 'after': {
        const kind = formula.kind === 'always' ? 'eventually' : 'after';
        const wrap: Enclose = (operand) => ({ sort: 'formula', kind, operand, span: operand.span });
        return within(formula.operand, wrap, { states: kind === 'after' || states === 'later' ? 'later' : 'all' });
      }
      case 'call': {
        const { callee } = formula;
        if (callee.span.source.library || calls === DEEPEST_CALL) return;
        return within(callee.body, (body) => ({ ...formula, callee: { ...callee, body } }), { calls: calls + 1 });
      }
      case 'implies': {
        const premise = formula.left;
        guards.push({ reached: enclose(premise), subject: { premise }, outer, states });
        return within(formula.right, (rest) => conjunction(formula.span, premise, rest), { outer: guards.at(-1) });
      }
      case 'quantified': {
        if (formula.quantifier !== 'all' && formula.quantifier !== 'no') return;
        let guard = outer;
        formula.declarations.forEach((declaration, i) => {
          const declarations = formula.declarations.slice(0, i + 1);
          const reached = enclose({ ...formula, quantifier: 'some', declarations, body: conjunction(formula.span) });
          guards.push((guard = { reached, subject: { declaration }, outer: guard, states }));
        });
        if (formula.quantifier === 'all')
          within(formula.body, (body) => ({ ...formula, quantifier: 'some', body }), { outer: guard });
        return;
      }
    }
  }

  visit(assertion, { enclose: (formula) => formula, states: 'first', calls: 0 });
  const outers = new Set(guards.map(({ outer }) => outer));
  return guards.filter((guard) => !outers.has(guard));
}
