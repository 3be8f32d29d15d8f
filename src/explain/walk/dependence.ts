// Whether a formula's truth rests on a doubtful value, such as the result of a division by zero.
// It is Kleene's three-valued logic with the doubtful values unknown, and with the real truth carried along, so that
// the doubt that is named lies on the path that decides the formula.
import type { Bindings, Evaluator } from '../../instance/evaluator.js';
import { variablesIn } from '../../instance/structure.js';
import type { Declaration, Formula, Term } from '../../model/terms.js';
import { boundsOf, childrenOf, someTerm } from '../../model/walk.js';
import { isPastOperator, type Of, type Point } from '../terms.js';

/** One kind of doubtful value. */
export interface Detector<Doubt> {
  /** False where `detect` could never find anything in this term itself. */
  suspects(term: Term): boolean;
  /** `written` is the term itself or, within the library, the user's call that led to it. */
  detect(term: Term, point: Point, written: Term): Doubt | undefined;
}

interface Judgement<Doubt> {
  readonly truth: boolean;
  readonly doubt?: Doubt;
}

export class Dependence<Doubt> {
  private readonly suspected = new Map<Term, boolean>();

  constructor(
    private readonly evaluator: Evaluator,
    private readonly detector: Detector<Doubt>,
  ) {}

  /** What a closed formula's truth rests on, if anything. */
  doubtIn(formula: Formula): Doubt | undefined {
    const point = { position: 0, bindings: this.evaluator.unbound };
    return this.isSuspect(formula, point.bindings) ? this.judge(formula, point, formula).doubt : undefined;
  }

  private isSuspect(term: Term, bindings: Bindings): boolean {
    if (!this.suspected.has(term))
      this.suspected.set(
        term,
        someTerm([term], (it) => this.detector.suspects(it), { throughCalls: true }),
      );
    if (this.suspected.get(term)) return true;
    return variablesIn(term).some((variable) => {
      const substitute = this.evaluator.substituteOf(variable, bindings);
      return substitute !== undefined && this.isSuspect(substitute.term, substitute.bindings);
    });
  }

  private judge(formula: Formula, point: Point, outer: Term): Judgement<Doubt> {
    const { evaluator } = this;
    const { position, bindings } = point;
    const holds = (): boolean => evaluator.evaluate(formula, position, bindings);
    if (!this.isSuspect(formula, bindings)) return { truth: holds() };
    const written = formula.span.source.library ? outer : formula;
    const judge = (part: Formula, at = position): Judgement<Doubt> =>
      this.judge(part, { position: at, bindings }, written);

    switch (formula.kind) {
      case 'variable':
      case 'let':
      case 'call': {
        const own = this.ownDoubt(formula, point, written);
        const inner = own ? undefined : this.inside(formula, bindings);
        if (!inner) return { truth: holds(), doubt: own };
        return this.judge(inner.term as Formula, { position, bindings: inner.bindings }, written);
      }
      case 'not':
        return negated(judge(formula.operand));
      case 'and':
      case 'or':
        return junction(formula.kind === 'or', formula.operands, (operand) => judge(operand));
      case 'implies':
        return junction(true, [() => negated(judge(formula.left)), () => judge(formula.right)], (side) => side());
      case 'iff':
        return { truth: holds(), doubt: judge(formula.left).doubt ?? judge(formula.right).doubt };
      case 'if': {
        const condition = judge(formula.condition);
        const { truth, doubt } = judge(condition.truth ? formula.whenTrue : formula.whenFalse);
        return { truth, doubt: doubt ?? condition.doubt };
      }
      case 'quantified':
        return this.quantified(formula, point, written);
      case 'after':
        return judge(formula.operand, position + 1);
      case 'before':
        return position === 0 ? { truth: false } : judge(formula.operand, position - 1);
      case 'always':
      case 'eventually':
      case 'historically':
      case 'once': {
        const isExistential = formula.kind === 'eventually' || formula.kind === 'once';
        return junction(isExistential, this.positions(formula, point), (at) => judge(formula.operand, at));
      }
      case 'until':
      case 'releases':
      case 'since':
      case 'triggered': {
        const goal = formula.kind === 'until' || formula.kind === 'since';
        return this.positions(formula, point).reduceRight<Judgement<Doubt>>(
          (later, at) => {
            const goesOn = junction(!goal, [judge(formula.left, at), later], (it) => it);
            return junction(goal, [judge(formula.right, at), goesOn], (it) => it);
          },
          { truth: !goal },
        );
      }
      case 'count':
      case 'in':
      case 'equal':
      case 'conforms':
      case 'compare':
      case 'disjoint':
      case 'totalOrder':
        return { truth: holds(), doubt: this.firstDoubt(childrenOf(formula), point, written) };
    }
  }

  private quantified(formula: Of<'quantified'>, point: Point, written: Term): Judgement<Doubt> {
    const { quantifier, declarations, body } = formula;
    const sought = quantifier !== 'all';
    const enough = quantifier === 'one' || quantifier === 'lone' ? 2 : 1;
    let found = 0;
    let sure = 0;
    let deciding: Doubt | undefined;
    let other: Doubt | undefined;
    const range = this.eachBinding(declarations, point, written, (inner) => {
      const { truth, doubt } = this.judge(body, inner, written);
      if (truth !== sought) return void (other ??= doubt);
      found++;
      deciding ??= doubt;
      return !doubt && ++sure === enough;
    });
    const truth = this.evaluator.evaluate(formula, point.position, point.bindings);
    if (sure === enough) return { truth, doubt: range };
    return { truth, doubt: range ?? deciding ?? (found < enough ? other : undefined) };
  }

  /** Visits the bindings until `visit` returns true, and gives any doubt in the sets that they range over. */
  private eachBinding(
    declarations: readonly Declaration[],
    point: Point,
    written: Term,
    visit: (inner: Point) => boolean | undefined,
  ): Doubt | undefined {
    const { position } = point;
    const later = boundsOf(declarations.slice(1));
    let doubt = this.firstDoubt(boundsOf(declarations.slice(0, 1)), point, written);
    this.evaluator.forEachBinding(declarations, position, point.bindings, (bindings) => {
      doubt ??= this.firstDoubt(later, { position, bindings }, written);
      return visit({ position, bindings });
    });
    return doubt;
  }

  /** A value is doubtful if any part that it was computed from is. The innermost doubt is the one named. */
  private valueDoubt(term: Term, point: Point, outer: Term): Doubt | undefined {
    const { position, bindings } = point;
    if (!this.isSuspect(term, bindings)) return undefined;
    if (term.sort === 'formula') return this.judge(term, point, outer).doubt;
    const written = term.span.source.library ? outer : term;
    let doubt: Doubt | undefined;
    if (term.kind === 'variable' || term.kind === 'let' || term.kind === 'call') {
      const inner = this.inside(term, bindings);
      doubt = inner && this.valueDoubt(inner.term, { position, bindings: inner.bindings }, written);
    } else if (term.kind === 'if') {
      const condition = this.judge(term.condition, point, written);
      doubt = condition.doubt ?? this.valueDoubt(condition.truth ? term.whenTrue : term.whenFalse, point, written);
    } else if (term.kind === 'comprehension' || term.kind === 'sum') {
      const visit = (inner: Point): boolean => (doubt = this.valueDoubt(term.body, inner, written)) !== undefined;
      doubt = this.eachBinding(term.declarations, point, written, visit) ?? doubt;
    } else {
      const at = term.kind === 'prime' ? position + 1 : position;
      doubt = this.firstDoubt(childrenOf(term), { position: at, bindings }, written);
    }
    return doubt ?? this.ownDoubt(term, point, written);
  }

  private ownDoubt(term: Term, point: Point, written: Term): Doubt | undefined {
    return this.detector.suspects(term) ? this.detector.detect(term, point, written) : undefined;
  }

  private firstDoubt(terms: readonly Term[], point: Point, written: Term): Doubt | undefined {
    for (const term of terms) {
      const doubt = this.valueDoubt(term, point, written);
      if (doubt) return doubt;
    }
    return undefined;
  }

  /** What a variable, a `let` or a call stands for. Undefined for an atom, and for a call past the recursion depth. */
  private inside(
    term: Of<'variable' | 'let' | 'call', Term>,
    outer: Bindings,
  ): { term: Term; bindings: Bindings } | undefined {
    if (term.kind === 'variable') return this.evaluator.substituteOf(term.variable, outer);
    const bindings = this.evaluator.enter(term, outer);
    return bindings && { term: term.kind === 'let' ? term.body : term.callee.body, bindings };
  }

  private positions(formula: Formula, { position, bindings }: Point): number[] {
    return isPastOperator(formula)
      ? Array.from({ length: position + 1 }, (_, back) => position - back)
      : this.evaluator.future(formula, position, bindings);
  }
}

function negated<Doubt>({ truth, doubt }: Judgement<Doubt>): Judgement<Doubt> {
  return { truth: !truth, doubt };
}

/** `or` where `decisive` is true, and `and` where it is false. One sure part with that truth settles it. */
function junction<Part, Doubt>(
  decisive: boolean,
  parts: readonly Part[],
  judge: (part: Part) => Judgement<Doubt>,
): Judgement<Doubt> {
  let result: Judgement<Doubt> = { truth: !decisive };
  for (const part of parts) {
    const judged = judge(part);
    if (judged.truth === decisive && !judged.doubt) return judged;
    if (result.truth !== decisive && (judged.truth === decisive || !result.doubt)) result = judged;
  }
  return result;
}
