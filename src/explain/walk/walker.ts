// Follows a formula down to the parts that decide it in one instance.
import { Evaluator, type Bindings, type Settings } from '../../instance/evaluator.js';
import type { Instance, Tuple } from '../../instance/instance.js';
import type { Declaration, Formula } from '../../model/terms.js';
import type { Effort } from '../context.js';
import type { ExplanationLine } from '../explanation.js';
import { idenTrap } from '../iden-trap.js';
import { samePlace } from '../terms.js';
import { listed, plural, quoted, setText } from '../wording.js';
import { evidenceFor } from './comparisons.js';
import { momentOf, type Temporal } from './moments.js';
import type { Place } from './place.js';

type Of<Kind> = Formula & { readonly kind: Kind };

/** A short walk goes only so far into the branches, of which there may be many. */
const LIMITS = {
  short: { steps: 16, depth: 2, branches: 4 },
  full: { steps: 120, depth: 8, branches: 20 },
};

export class Walker {
  private readonly evaluator: Evaluator;
  private readonly limits: (typeof LIMITS)[Effort];
  private readonly steps: ExplanationLine[] = [];

  constructor(
    private readonly instance: Instance,
    settings: Settings,
    private readonly effort: Effort,
  ) {
    this.evaluator = new Evaluator(instance, settings);
    this.limits = LIMITS[effort];
  }

  walk(formula: Formula, position: number): ExplanationLine[] {
    this.visit(formula, { position, bindings: this.evaluator.unbound }, 0);
    if (this.steps.length <= this.limits.steps) return this.steps;
    const advice = this.effort === 'short' ? ' In a notebook, `%why` shows more.' : '';
    return [...this.steps.slice(0, this.limits.steps), { text: `The rest is left out.${advice}` }];
  }

  private visit(formula: Formula, place: Place, depth: number): void {
    if (this.steps.length > this.limits.steps) return;
    const { evaluator } = this;
    switch (formula.kind) {
      case 'variable': {
        const { term, bindings } = evaluator.substituteOf(formula.variable, place.bindings)!;
        return this.visit(term as Formula, { ...place, bindings }, depth);
      }
      case 'let':
        return this.visit(formula.body, { ...place, bindings: evaluator.enter(formula, place.bindings)! }, depth);
      case 'not':
        // `a != b` is one piece of text.
        if (samePlace(formula.span, formula.operand.span)) return this.compare(formula, formula.operand, place, depth);
        this.state(formula, place, depth, `what it denies is ${this.holds(formula.operand, place)}`);
        return this.visit(formula.operand, place, depth);
      case 'and':
      case 'or':
        return this.junction(formula, place, depth);
      case 'implies':
        return this.implication(formula as Of<'implies'>, place, depth);
      case 'iff':
        this.state(
          formula,
          place,
          depth,
          `its left side is ${this.holds(formula.left, place)} and its right side is ${this.holds(formula.right, place)}`,
        );
        return this.branches([formula.left, formula.right], place, depth);
      case 'if': {
        const truth = this.holds(formula.condition, place);
        this.say(`The condition ${quoted(formula.condition.span)} is ${truth}.`, place, depth);
        if (this.effort === 'full') this.branches([formula.condition], place, depth);
        return this.visit(truth ? formula.whenTrue : formula.whenFalse, place, depth);
      }
      case 'quantified':
        return this.quantified(formula, place, depth);
      case 'call':
        return this.call(formula, place, depth);
      case 'count':
      case 'in':
      case 'equal':
      case 'conforms':
      case 'compare':
      case 'disjoint':
      case 'totalOrder':
        return this.compare(formula, formula, place, depth);
      default:
        return this.temporal(formula as Temporal, place, depth);
    }
  }

  private junction(formula: Of<'and' | 'or'>, place: Place, depth: number): void {
    const { kind, operands } = formula;
    const truth = this.holds(formula, place);
    if (operands.length === 0) return this.say(`An empty block is ${truth}.`, place, depth);
    if (operands.length === 1 || truth === (kind === 'or'))
      return this.visit(
        operands.find((operand) => this.holds(operand, place) === truth)!,
        place,
        depth,
      );
    const parts = kind === 'and' ? 'parts' : 'alternatives';
    this.state(
      formula,
      place,
      depth,
      `${operands.length === 2 ? 'both' : `all ${operands.length}`} of its ${parts} are ${truth}`,
    );
    this.branches(operands, place, depth);
  }

  private implication(formula: Of<'implies'>, place: Place, depth: number): void {
    if (!this.holds(formula.left, place)) {
      this.state(formula, place, depth, 'its premise is false');
      return this.visit(formula.left, place, depth);
    }
    const truth = this.holds(formula, place);
    this.say(
      `The premise ${quoted(formula.left.span)} is true, ${truth ? 'and so is the conclusion' : 'but the conclusion is not'}.`,
      place,
      depth,
    );
    if (this.effort === 'full') this.branches([formula.left], place, depth);
    this.visit(formula.right, place, depth);
  }

  private quantified(formula: Of<'quantified'>, place: Place, depth: number): void {
    const { quantifier, declarations, body } = formula;
    const sought = quantifier !== 'all';
    const enough = quantifier === 'one' || quantifier === 'lone' ? 2 : 1;
    const found: Bindings[] = [];
    const others: Bindings[] = [];
    this.evaluator.forEachBinding(declarations, place.position, place.bindings, (bindings) => {
      (this.holds(body, { ...place, bindings }) === sought ? found : others).push(bindings);
      return found.length === enough;
    });
    if (found.length + others.length === 0)
      return this.state(
        formula,
        place,
        depth,
        `there is no value for ${listed(declarations.map(({ span }) => quoted(span)))}`,
      );

    const choices = `${plural(others.length, 'choice')} of ${listed(declarations.map(({ span }) => quoted(span)))}`;
    if (found.length === 0 && others.length > 1)
      return this.state(formula, place, depth, `its body is ${!sought} for each of the ${choices}`);

    const shown = found.length > 0 ? found : others;
    const named = shown.map((bindings) => this.assignment(declarations, { ...place, bindings }));
    const [first, second] = named.map(({ text }) => text);
    const reasons = [
      `its body is ${!sought} for the only choice, ${first}`,
      `its body is ${sought} ${enough === 2 ? 'only ' : ''}for ${first}`,
      `its body is true for ${first}, and also for ${second}`,
    ];
    this.state(
      formula,
      place,
      depth,
      reasons[found.length],
      named.flatMap(({ tuples }) => tuples),
    );
    if (shown.length === 1) this.visit(body, { ...place, bindings: shown[0] }, depth);
  }

  private call(formula: Of<'call'>, place: Place, depth: number): void {
    const { callee } = formula;
    if (callee.span.source.library) return this.compare(formula, formula, place, depth);
    const bindings = this.evaluator.enter(formula, place.bindings);
    if (!bindings) return this.state(formula, place, depth, 'it is past the depth of recursion');
    const { text } = this.assignment(callee.parameters, { ...place, bindings });
    this.say(`${quoted(formula.span)} is ${this.holds(formula, place)}${text && `, with ${text}`}.`, place, depth);
    this.visit(callee.body, { ...place, bindings }, depth);
  }

  private temporal(formula: Temporal, place: Place, depth: number): void {
    const truth = this.holds(formula, place);
    const { reason, parts } = momentOf(this.evaluator, formula, truth, place);
    const decisive = { ...place, position: parts[0]?.position ?? place.position };
    this.say(`${quoted(formula.span)} is ${truth}: ${reason}.`, decisive, depth);
    for (const { formula: part, position } of parts)
      this.visit(part, { ...place, position }, depth + Number(parts.length > 1));
  }

  /** `written` is the comparison itself, or the `not` around it. */
  private compare(written: Formula, comparison: Formula, place: Place, depth: number): void {
    const { text, tuples } = evidenceFor(this.evaluator, comparison, place);
    const when = this.instance.trace ? ` in state ${this.evaluator.stateAt(place.position)}` : '';
    const sentence = `${quoted(written.span)} is ${this.holds(written, place)}${when}${text && `: ${text}`}.`;
    this.steps.push({ ...this.step(sentence, place, depth, tuples), span: written.span });
    const trap = !this.holds(comparison, place) && idenTrap(comparison, this.instance.bitwidth);
    if (trap) this.say(trap.text, place, depth + 1);
  }

  private branches(parts: readonly Formula[], place: Place, depth: number): void {
    if (depth >= this.limits.depth) return;
    for (const part of parts.slice(0, this.limits.branches)) this.visit(part, place, depth + 1);
    if (parts.length > this.limits.branches)
      this.say(`… and ${parts.length - this.limits.branches} more.`, place, depth + 1);
  }

  private assignment(
    declarations: readonly Declaration[],
    { position, bindings }: Place,
  ): { text: string; tuples: Tuple[] } {
    const variables = declarations.flatMap((declaration) => declaration.variables);
    const values = variables.map(
      (variable) => this.evaluator.valueOf(variable, position, bindings) as readonly Tuple[],
    );
    const equations = variables.map(({ name }, i) =>
      values[i].length === 0 ? `\`${name} = none\`` : `\`${name} = ${setText(values[i]).slice(1)}`,
    );
    return { text: listed(equations), tuples: values.flat() };
  }

  private holds(formula: Formula, { position, bindings }: Place): boolean {
    return this.evaluator.evaluate(formula, position, bindings);
  }

  /** Says that a formula is true or false, and why. */
  private state(formula: Formula, place: Place, depth: number, reason: string, tuples: readonly Tuple[] = []): void {
    this.steps.push(
      this.step(`${quoted(formula.span)} is ${this.holds(formula, place)}: ${reason}.`, place, depth, tuples),
    );
  }

  private say(text: string, place: Place, depth: number): void {
    this.steps.push(this.step(text, place, depth, []));
  }

  private step(text: string, { position }: Place, depth: number, tuples: readonly Tuple[]): ExplanationLine {
    return {
      text,
      ...(depth > 0 && { depth }),
      ...(this.instance.trace && { state: this.evaluator.stateAt(position) }),
      ...(tuples.length > 0 && { tuples }),
    };
  }
}
