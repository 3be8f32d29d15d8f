// A fact or command -> its conjuncts, each with its place: through calls, `let`, quantifiers and `always`.
import type { Declaration, Formula } from '../../model/terms.js';
import type { Span } from '../../syntax/source.js';
import type { Node } from '../logic/node.js';
import { SkolemContext, type Frame } from './frame.js';
import type { Lowerer } from './lowerer.js';
import { effectOf } from './quantifiers.js';

export interface Conjunct {
  readonly node: Node;
  readonly span: Span;
  readonly negated: boolean;
  readonly trail: readonly Formula[];
  readonly declaration?: Declaration;
}

export interface Context {
  readonly frame: Frame;
  readonly place: SkolemContext;
  /** Puts a conjunct back under the quantifiers and operators that it was found under. */
  readonly enclose: (node: Node) => Node;
}

/** Past this many, a formula is left whole: an unsat core of so many parts would explain nothing. */
const MOST_CONJUNCTS = 5000;

export function conjunctsOf(lowerer: Lowerer, root: Formula, rootPositive: boolean, start: Context): Conjunct[] {
  const { logic, quantifiers } = lowerer;
  const conjuncts: Conjunct[] = [];
  const trail: Formula[] = [];

  function visit(formula: Formula, positive: boolean, context: Context): void {
    trail.push(formula);
    if (conjuncts.length >= MOST_CONJUNCTS || !split(formula, positive, context)) {
      const node = context.enclose(lowerer.formula(formula, positive, context.frame, context.place));
      conjuncts.push({ node, span: formula.span, negated: !positive, trail: [...trail] });
    }
    trail.pop();
  }

  function split(formula: Formula, positive: boolean, context: Context): boolean {
    const { frame, place, enclose } = context;
    const inside = (changes: Partial<Context>): Context => ({ ...context, ...changes });
    switch (formula.kind) {
      case 'and':
      case 'or':
        if (formula.wraps) return false;
        if (formula.operands.length === 0 || ((formula.kind === 'and') !== positive && formula.operands.length > 1))
          return false;
        for (const operand of formula.operands) visit(operand, positive, context);
        return true;
      case 'implies':
        if (positive) return false;
        visit(formula.left, true, context);
        visit(formula.right, false, context);
        return true;
      case 'not': {
        // `a != b` is one piece of text, to be shown as written.
        const { span } = formula.operand;
        if (span.start === formula.span.start && span.end === formula.span.end) return false;
        const before = conjuncts.length;
        visit(formula.operand, !positive, context);
        if (conjuncts.length === before + 1 && conjuncts[before].span === span)
          conjuncts[before] = { ...conjuncts[before], span: formula.span, negated: !positive, trail: [...trail] };
        return true;
      }
      case 'let':
        visit(formula.body, positive, { ...context, frame: lowerer.let(formula.variable, formula.value, frame) });
        return true;
      case 'call': {
        const callee = formula.callee.span.source.library ? undefined : lowerer.enter(formula, frame);
        if (callee) visit(formula.callee.body, positive, inside({ frame: callee }));
        return callee !== undefined;
      }
      case 'always':
      case 'eventually':
        if ((formula.kind === 'always') !== positive) return false;
        lowerer.temporal = true;
        visit(
          formula.operand,
          positive,
          inside({ place: SkolemContext.Monotone, enclose: (node) => enclose(logic.always(node)) }),
        );
        return true;
      case 'quantified': {
        if (formula.quantifier === 'one' || formula.quantifier === 'lone') return false;
        const { universal, bodyPositive } = effectOf(formula.quantifier, positive);
        if (universal) {
          const opened = quantifiers.open(formula.declarations, frame, 'universal');
          const underAll = (node: Node): Node => enclose(quantifiers.forAll(opened, node, place));
          visit(
            formula.body,
            bodyPositive,
            inside({ frame: opened.frame, place: SkolemContext.Monotone, enclose: underAll }),
          );
          return true;
        }
        if (place !== SkolemContext.Top) return false;
        const skolemized = quantifiers.skolemize(formula.declarations, frame, place);
        const inner = inside({ frame: skolemized.frame });
        for (const [i, { node, span }] of skolemized.demands.entries()) {
          const declaration = formula.declarations[i];
          conjuncts.push({ node, span, negated: false, trail: [...trail], declaration });
        }
        visit(formula.body, bodyPositive, inner);
        return true;
      }
      default:
        return false;
    }
  }

  visit(root, rootPositive, start);
  return conjuncts;
}
