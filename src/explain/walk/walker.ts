// Follows a formula down to the parts that decide it in one instance.
import type { Bindings, Evaluator, Settings } from '../../instance/evaluator.js';
import type { Instance, Tuple } from '../../instance/instance.js';
import type { Declaration, Formula } from '../../model/terms.js';
import { listed, plural } from '../../util/wording.js';
import type { Effort } from '../context.js';
import type { Claim, ExplanationLine } from '../explanation.js';
import { samePlace, type Of, type Point } from '../terms.js';
import { quoted, setText } from '../wording.js';
import { evidenceFor } from './comparisons.js';
import { momentOf, type Temporal } from './moments.js';
import { Reader } from './reader.js';
import { idenTrap } from './traps.js';

/** A short walk goes only so far into the branches, of which there may be many. */
const LIMITS = {
  short: { steps: 16, depth: 2, branches: 4, choices: 0 },
  full: { steps: 120, depth: 8, branches: 20, choices: 3 },
};

export class Walker {
  private readonly reader: Reader;
  private readonly evaluator: Evaluator;
  private readonly limits: (typeof LIMITS)[Effort];
  private readonly steps: ExplanationLine[] = [];

  constructor(
    private readonly instance: Instance,
    settings: Settings,
    private readonly effort: Effort,
  ) {
    this.reader = new Reader(instance, settings);
    this.evaluator = this.reader.evaluator;
    this.limits = LIMITS[effort];
  }

  /** What the lines of the walk assert. */
  get claims(): readonly Claim[] {
    return this.reader.claims;
  }

  walk(formula: Formula, position: number): ExplanationLine[] {
    this.reader.tellVisitsFor(formula);
    this.visit(formula, { position, bindings: this.evaluator.unbound }, 0);
    if (this.steps.length <= this.limits.steps) return this.steps;
    const advice = this.effort === 'short' ? ' `%why` or `--why` shows more.' : '';
    return [...this.steps.slice(0, this.limits.steps), { text: `The rest is left out.${advice}` }];
  }

  private visit(formula: Formula, point: Point, depth: number): void {
    if (this.steps.length > this.limits.steps) return;
    const { evaluator } = this;
    switch (formula.kind) {
      case 'variable': {
        const { term, bindings } = evaluator.substituteOf(formula.variable, point.bindings)!;
        return this.visit(term as Formula, { ...point, bindings }, depth);
      }
      case 'let':
        return this.visit(formula.body, { ...point, bindings: evaluator.enter(formula, point.bindings)! }, depth);
      case 'not':
        // `a != b` is one piece of text.
        if (samePlace(formula.span, formula.operand.span)) return this.compare(formula, formula.operand, point, depth);
        this.state(formula, point, depth, `what it denies is ${this.holds(formula.operand, point)}`);
        return this.visit(formula.operand, point, depth);
      case 'and':
      case 'or':
        return this.junction(formula, point, depth);
      case 'implies':
        return this.implication(formula as Of<'implies'>, point, depth);
      case 'iff':
        this.state(
          formula,
          point,
          depth,
          `its left side is ${this.holds(formula.left, point)} and its right side is ${this.holds(formula.right, point)}`,
        );
        return this.branches([formula.left, formula.right], point, depth);
      case 'if': {
        const truth = this.holds(formula.condition, point);
        this.say(`The condition ${quoted(formula.condition.span)} is ${truth}.`, point, depth);
        if (this.effort === 'full') this.branches([formula.condition], point, depth);
        return this.visit(truth ? formula.whenTrue : formula.whenFalse, point, depth);
      }
      case 'quantified':
        return this.quantified(formula, point, depth);
      case 'call':
        return this.call(formula, point, depth);
      case 'count':
      case 'in':
      case 'equal':
      case 'conforms':
      case 'compare':
      case 'disjoint':
      case 'totalOrder':
        return this.compare(formula, formula, point, depth);
      case 'always':
      case 'eventually':
      case 'after':
      case 'historically':
      case 'once':
      case 'before':
      case 'until':
      case 'releases':
      case 'since':
      case 'triggered':
        return this.temporal(formula as Temporal, point, depth);
    }
  }

  private junction(formula: Of<'and' | 'or'>, point: Point, depth: number): void {
    const { kind, operands } = formula;
    const truth = this.holds(formula, point);
    if (operands.length === 0) return this.say(`An empty block is ${truth}.`, point, depth);
    if (operands.length === 1 || truth === (kind === 'or'))
      return this.visit(
        operands.find((operand) => this.holds(operand, point) === truth)!,
        point,
        depth,
      );
    const parts = kind === 'and' ? 'parts' : 'alternatives';
    this.state(
      formula,
      point,
      depth,
      `${operands.length === 2 ? 'both' : `all ${operands.length}`} of its ${parts} are ${truth}`,
    );
    this.branches(operands, point, depth);
  }

  private implication(formula: Of<'implies'>, point: Point, depth: number): void {
    if (!this.holds(formula.left, point)) {
      this.state(formula, point, depth, 'its premise is false');
      return this.visit(formula.left, point, depth);
    }
    const truth = this.holds(formula, point);
    this.say(
      `The premise ${quoted(formula.left.span)} is true, ${truth ? 'and so is the conclusion' : 'but the conclusion is not'}.`,
      point,
      depth,
    );
    if (this.effort === 'full') this.branches([formula.left], point, depth);
    this.visit(formula.right, point, depth);
  }

  private quantified(formula: Of<'quantified'>, point: Point, depth: number): void {
    const { quantifier, declarations, body } = formula;
    const sought = quantifier !== 'all';
    const enough = quantifier === 'one' || quantifier === 'lone' ? 2 : 1;
    const found: Bindings[] = [];
    const others: Bindings[] = [];
    const isComplete = this.evaluator.forEachBinding(declarations, point.position, point.bindings, (bindings) => {
      (this.reader.valueOf(body, { ...point, bindings }) === sought ? found : others).push(bindings);
      return found.length === enough;
    });
    if (!isComplete) return this.say(`${quoted(formula.span)} is ${this.holds(formula, point)}.`, point, depth);
    const ranges = listed(declarations.map(({ span }) => quoted(span)));
    if (found.length + others.length === 0) {
      const [{ bound }] = declarations;
      const set = bound.kind === 'within' && bound.multiplicity === 'one' ? bound.set : undefined;
      const isEmpty = set && this.reader.stated(set, point).length === 0;
      return this.state(
        formula,
        point,
        depth,
        isEmpty ? `${quoted(set.span)} is empty` : `there is no value for ${ranges}`,
      );
    }

    if (found.length === 0 && others.length > 1) {
      const choices = `${plural(others.length, 'choice')} of ${ranges}`;
      this.state(formula, point, depth, `its body is ${!sought} for each of the ${choices}`);
      if (others.length > this.limits.choices || depth >= this.limits.depth) return;
      for (const bindings of others) {
        const { text, tuples } = this.assignment(declarations, { ...point, bindings });
        this.steps.push(this.step(`For ${text}:`, point, depth + 1, tuples));
        this.visit(body, { ...point, bindings }, depth + 2);
      }
      return;
    }

    const shown = found.length > 0 ? found : others;
    const named = shown.map((bindings) => this.assignment(declarations, { ...point, bindings }));
    const [first, second] = named.map(({ text }) => text);
    const reasons = [
      `its body is ${!sought} for the only choice, ${first}`,
      `its body is ${sought} ${enough === 2 ? 'only ' : ''}for ${first}`,
      `its body is true for ${first}, and also for ${second}`,
    ];
    this.state(
      formula,
      point,
      depth,
      reasons[found.length],
      named.flatMap(({ tuples }) => tuples),
    );
    if (shown.length === 1) this.visit(body, { ...point, bindings: shown[0] }, depth);
  }

  private call(formula: Of<'call'>, point: Point, depth: number): void {
    const { callee } = formula;
    if (callee.span.source.library) return this.compare(formula, formula, point, depth);
    const bindings = this.evaluator.enter(formula, point.bindings);
    if (!bindings) return this.state(formula, point, depth, 'it is past the recursion depth');
    const { text } = this.assignment(callee.parameters, { ...point, bindings });
    this.say(`${quoted(formula.span)} is ${this.holds(formula, point)}${text && `, with ${text}`}.`, point, depth);
    this.visit(callee.body, { ...point, bindings }, depth);
  }

  private temporal(formula: Temporal, point: Point, depth: number): void {
    const truth = this.holds(formula, point);
    const { reason, parts } = momentOf(this.reader, formula, truth, point);
    const decisive = { ...point, position: parts[0]?.position ?? point.position };
    this.say(`${quoted(formula.span)} is ${truth}: ${reason}.`, decisive, depth);
    for (const { formula: part, position } of parts)
      this.visit(part, { ...point, position }, depth + Number(parts.length > 1));
  }

  /** `written` is the comparison itself, or the `not` around it. */
  private compare(written: Formula, comparison: Formula, point: Point, depth: number): void {
    const { text, tuples } = evidenceFor(this.reader, comparison, point);
    const when = this.instance.trace ? ` in ${this.reader.stateName(point.position)}` : '';
    const sentence = `${quoted(written.span)} is ${this.holds(written, point)}${when}${text && `: ${text}`}.`;
    this.steps.push({ ...this.step(sentence, point, depth, tuples), span: written.span });
    const trap = !this.reader.valueOf(comparison, point) && idenTrap(comparison, this.instance.bitwidth);
    if (trap) this.say(trap.text, point, depth + 1);
  }

  private branches(parts: readonly Formula[], point: Point, depth: number): void {
    if (depth >= this.limits.depth) return;
    for (const part of parts.slice(0, this.limits.branches)) this.visit(part, point, depth + 1);
    if (parts.length > this.limits.branches)
      this.say(`… and ${parts.length - this.limits.branches} more.`, point, depth + 1);
  }

  private assignment(
    declarations: readonly Declaration[],
    { position, bindings }: Point,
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

  private holds(formula: Formula, point: Point): boolean {
    return this.reader.stated(formula, point);
  }

  /** Says that a formula is true or false, and why. */
  private state(formula: Formula, point: Point, depth: number, reason: string, tuples: readonly Tuple[] = []): void {
    this.steps.push(
      this.step(`${quoted(formula.span)} is ${this.holds(formula, point)}: ${reason}.`, point, depth, tuples),
    );
  }

  private say(text: string, point: Point, depth: number): void {
    this.steps.push(this.step(text, point, depth, []));
  }

  private step(text: string, { position }: Point, depth: number, tuples: readonly Tuple[]): ExplanationLine {
    return {
      text,
      ...(depth > 0 && { depth }),
      ...(this.instance.trace && { state: this.evaluator.stateAt(position) }),
      ...(tuples.length > 0 && { tuples }),
    };
  }
}
