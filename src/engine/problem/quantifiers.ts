// Declarations -> binders, or witnesses where an existential can be skolemized.
import type { Declaration, Formula, Variable } from '../../model/terms.js';
import { Refusal } from '../../syntax/diagnostic.js';
import type { Span } from '../../syntax/source.js';
import { ONE_ATOM } from '../circuit/dependencies.js';
import type { Binder, Logic } from '../logic/logic.js';
import type { Node } from '../logic/node.js';
import { SkolemContext, type Frame } from './frame.js';
import type { Lowerer } from './lowerer.js';
import type { LoweredBound } from './multiplicities.js';

export interface Witness {
  readonly variable: Variable;
  readonly owner: string | undefined;
  readonly node: Node;
  /** `if-present`: it is under a disjunction, and is empty unless it satisfies its formula. */
  shown: 'always' | 'if-present' | 'never';
}

/** `$owner_x`, with a number where that is taken. */
export function witnessLabel({ variable, owner }: Witness, isTaken: (label: string) => boolean): string {
  const stem = owner === undefined ? `$${variable.name}` : `$${owner}_${variable.name}`;
  let label = stem;
  for (let i = 2; isTaken(label); i++) label = `${stem}${i}`;
  return label;
}

/** One variable of a quantifier, with what must hold for a binding of it to count. */
interface GuardedBinder extends Binder {
  readonly guard: Node;
  /** Set where it ranges over subsets. */
  readonly subsetOf?: Variable;
}

export interface Opened {
  readonly binders: readonly GuardedBinder[];
  readonly frame: Frame;
}

export interface Skolemized {
  /** For each declaration, that its witnesses meet it. */
  readonly demands: readonly { readonly node: Node; readonly span: Span }[];
  readonly witnesses: readonly Witness[];
  readonly frame: Frame;
}

export class Quantifiers {
  readonly witnesses: Witness[] = [];
  /** Formulas about witnesses that hold in every solution, whichever selectors are assumed. */
  readonly axioms: { readonly node: Node; readonly span: Span }[] = [];
  /** The variables over sets for which one value may not be enough, so that solving needs refinement. */
  readonly higherOrder: Variable[] = [];
  /** Those, and the variables over sets that are solved for a binding or a branch at a time. */
  readonly beyondSkolemization = new Set<Variable>();
  private readonly logic: Logic;

  constructor(private readonly lowerer: Lowerer) {
    this.logic = lowerer.logic;
  }

  lower(formula: Formula & { kind: 'quantified' }, positive: boolean, frame: Frame, place: SkolemContext): Node {
    const { logic, lowerer } = this;
    const { quantifier, declarations, body } = formula;
    if (quantifier === 'one' || quantifier === 'lone') {
      if (!declarations.every(isFirstOrder)) return lowerer.atomic(this.countOfSets(formula, frame), positive, place);
      const tuples = this.comprehension(declarations, body, frame);
      const count = logic.and([quantifier === 'one' ? logic.some(tuples) : logic.true, logic.lone(tuples)]);
      return lowerer.atomic(count, positive, place);
    }
    const { universal, bodyPositive } = effectOf(quantifier, positive);
    const repeated = place & SkolemContext.Monotone;
    if (universal) {
      const opened = this.open(declarations, frame, repeated ? 'universal' : 'plain');
      return this.forAll(opened, lowerer.formula(body, bodyPositive, opened.frame, repeated), place);
    }
    if (place & SkolemContext.Once) {
      const skolemized = this.skolemize(declarations, frame, place);
      const demands = skolemized.demands.map(({ node }) => node);
      const node = logic.and([...demands, lowerer.formula(body, bodyPositive, skolemized.frame, place)]);
      const isReportable =
        !(place & SkolemContext.Certain) && place & SkolemContext.Initial && declarations.every(isFirstOrder);
      return isReportable ? this.presentOnlyIf(node, skolemized.witnesses, formula.span) : node;
    }
    const opened = this.open(declarations, frame, 'plain');
    return this.exists(opened, lowerer.formula(body, bodyPositive, opened.frame, repeated), place);
  }

  forAll({ binders }: Opened, body: Node, place: SkolemContext): Node {
    const { logic, lowerer } = this;
    const quantify = (binder: GuardedBinder, inner: Node): Node => {
      if (!binder.subsetOf) return logic.all(binder, logic.implies(binder.guard, inner));
      const invariant = binder.domain.mutable || binder.guard.mutable ? undefined : logic.invariantOf(inner);
      if (invariant) return logic.always(quantify(binder, invariant));
      return logic.not(this.existsSet(binder, logic.and([binder.guard, logic.not(inner)]), true));
    };
    return binders.reduceRight(
      (inner, binder) => logic.and([lowerer.withoutOverflow(binder.domain, place), quantify(binder, inner)]),
      body,
    );
  }

  private exists({ binders }: Opened, body: Node, place: SkolemContext): Node {
    const { logic, lowerer } = this;
    return binders.reduceRight((inner, binder) => {
      const guarded = logic.and([lowerer.withoutOverflow(binder.domain, place), binder.guard, inner]);
      return binder.subsetOf
        ? this.existsSet(binder, guarded, place === SkolemContext.Mixed)
        : logic.exists(binder, guarded);
    }, body);
  }

  private existsSet(binder: GuardedBinder, body: Node, mayBeFalse: boolean): Node {
    const variable = binder.subsetOf!;
    const node = this.logic.existsSet(binder, body, variable);
    if (mayBeFalse && node.usesWholeTrace) throw temporalRefusal(variable);
    if (mayBeFalse && !this.higherOrder.includes(variable)) this.higherOrder.push(variable);
    this.beyondSkolemization.add(variable);
    return node;
  }

  /** `lone` says that no two bindings differ and both satisfy the body. */
  private countOfSets({ quantifier, declarations, body }: Formula & { kind: 'quantified' }, frame: Frame): Node {
    const { logic, lowerer } = this;
    const first = this.open(declarations, frame, 'plain');
    const second = this.open(declarations, first.frame, 'plain');
    const [firstHolds, secondHolds] = [first, second].map((opened) =>
      lowerer.formula(body, true, opened.frame, SkolemContext.Mixed),
    );
    const same = declarations
      .flatMap(({ variables }) => variables)
      .map((variable) => logic.equal(first.frame.lookUp(variable) as Node, second.frame.lookUp(variable) as Node));
    const another = this.exists(second, logic.and([logic.not(logic.and(same)), secondHolds]), SkolemContext.Mixed);
    const lone = logic.not(this.exists(first, logic.and([firstHolds, another]), SkolemContext.Mixed));
    return quantifier === 'one' ? logic.and([this.exists(first, firstHolds, SkolemContext.Mixed), lone]) : lone;
  }

  comprehension(declarations: readonly Declaration[], body: Formula, frame: Frame): Node {
    const { logic } = this;
    const opened = this.open(declarations, frame, 'plain');
    const condition = this.lowerer.formula(body, true, opened.frame, SkolemContext.Mixed);
    const guarded = logic.and([...opened.binders.map(({ guard }) => guard), condition]);
    return opened.binders.reduceRight((rest, binder) => logic.comprehension(binder, rest), guarded);
  }

  /** Only a `universal` over Int excuses an overflow. */
  open(declarations: readonly Declaration[], frame: Frame, role: 'universal' | 'plain'): Opened {
    const { logic, lowerer } = this;
    const binders: GuardedBinder[] = [];
    for (const declaration of declarations) {
      const bound = lowerer.bound(declaration.bound, frame);
      const firstOrder = isFirstOrder(declaration);
      const overflowExempt =
        role === 'universal' && lowerer.forbidsOverflow && bound.set === lowerer.relations.integers;
      const earlier: Node[] = [];
      for (const variable of declaration.variables) {
        const { level } = frame;
        const value = firstOrder ? logic.atom(level, overflowExempt) : logic.setVariable(level, bound.set.arity);
        const counted = firstOrder ? logic.true : lowerer.multiplicities.holdFor(value, bound, level + 1);
        const guard = logic.and([this.apart(declaration, value, earlier), counted]);
        binders.push({ level, domain: bound.set, guard, subsetOf: firstOrder ? undefined : variable });
        earlier.push(value);
        frame = frame.deeper().with(variable, value);
      }
    }
    return { binders, frame };
  }

  skolemize(declarations: readonly Declaration[], frame: Frame, place: SkolemContext): Skolemized {
    const { logic, lowerer } = this;
    const witnesses: Witness[] = [];
    const demands = declarations.map((declaration) => {
      const bound = lowerer.bound(declaration.bound, frame);
      const parts = [lowerer.withoutOverflow(bound.set, place)];
      const earlier: Node[] = [];
      for (const variable of declaration.variables) {
        const node = this.newWitness(variable, bound, isFirstOrder(declaration));
        parts.push(
          lowerer.multiplicities.conforms(
            node,
            isFirstOrder(declaration) ? { ...bound, multiplicity: 'some' } : bound,
            frame.level,
          ),
        );
        parts.push(this.apart(declaration, node, earlier));
        earlier.push(node);
        if (!isFirstOrder(declaration) && !(place & SkolemContext.Certain)) this.beyondSkolemization.add(variable);
        witnesses.push({
          variable,
          owner: frame.owner,
          node,
          shown: place & SkolemContext.Certain ? 'always' : 'never',
        });
        frame = frame.with(variable, node);
      }
      return { node: logic.and(parts), span: declaration.span };
    });
    this.witnesses.push(...witnesses);
    return { demands, witnesses, frame };
  }

  private newWitness(variable: Variable, bound: LoweredBound, isAtom: boolean): Node {
    const possible = this.lowerer.relations.upperBound(bound.set);
    const { name: label, span } = variable;
    const node = this.logic.relationVariable({
      label,
      span,
      arity: possible.arity,
      variable: false,
      upper: () => possible,
      unique: isAtom ? ONE_ATOM : undefined,
    });
    if (isAtom) this.axioms.push({ node: this.logic.atMost(node, 1), span });
    return node;
  }

  /** Ties the witnesses' presence to their formula, so that one from a branch that was not taken is never shown. */
  private presentOnlyIf(formula: Node, witnesses: readonly Witness[], span: Span): Node {
    const { logic } = this;
    const present = logic.or(witnesses.map(({ node }) => logic.some(node)));
    this.axioms.push({ node: logic.implies(present, formula), span });
    for (const witness of witnesses) witness.shown = 'if-present';
    return present;
  }

  private apart({ disjoint }: Declaration, value: Node, earlier: readonly Node[]): Node {
    const { logic } = this;
    return disjoint ? logic.and(earlier.map((other) => logic.no(logic.intersection(other, value)))) : logic.true;
  }
}

/** What a quantifier comes to, in positive or negative polarity. */
export function effectOf(
  quantifier: 'all' | 'some' | 'no',
  positive: boolean,
): { universal: boolean; bodyPositive: boolean } {
  return { universal: (quantifier !== 'some') === positive, bodyPositive: (quantifier !== 'no') === positive };
}

function isFirstOrder({ bound }: Declaration): boolean {
  return bound.kind === 'within' && bound.multiplicity === 'one' && bound.set.type.arity === 1;
}

function temporalRefusal({ name, span }: Variable): Refusal {
  return new Refusal(
    'higher-order',
    `\`${name}\` ranges over sets or relations, and here every one of them would have to be tried on a whole trace.\n` +
      `Inside this quantifier, the only temporal operators that can be used are \`'\` and \`after\`. ` +
      `Move the others outside it, quantify over single atoms, or make \`${name}\` a field of a signature.`,
    span,
  );
}
