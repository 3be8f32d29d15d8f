// Circuit -> clauses, on demand. A gate gets only the direction of its definition that some clause needs (Plaisted and
// Greenbaum, 1986), and a gate with one reader gets no variable where its reader's clauses can hold it.
import { checkClauses, type Poll } from '../limits.js';
import type { ClauseSink } from '../sat/solver.js';
import { FALSE, flipped, Gate, grown, not, TRUE, type Circuit, type Lit } from './circuit.js';

/** A conjunction is multiplied out only into a clause that is no longer than this so far. */
const LONGEST_PREFIX = 3;
const DEEPEST_INLINING = 64;

export interface CnfOptions {
  readonly inlineGates: boolean;
  readonly fixUnits: boolean;
}

/** What an input stands for, as two halves that are each built only if needed. */
export interface Definition {
  /** Holds whenever the input does. */
  necessary(): Lit;
  /** Makes the input hold. */
  sufficient(): Lit;
  /** The definition binds only while this holds. */
  readonly guard?: Lit;
}

/** All that grounding needs of the clauses. */
export type Definitions = Pick<Cnf, 'declare' | 'define'>;

export class Cnf {
  variables = 0;
  clauses = 0;

  private variableOf = new Int32Array(1024);
  /** Bit 0: the gate implies its definition. Bit 1: its negation implies the definition's negation. */
  private directions = new Uint8Array(1024);
  private readonly undefinedLits: Lit[] = [];
  private readonly definitions = new Map<number, Definition[]>();
  /** The literals, in the solver's numbering, that start every clause now being written. */
  private readonly prefix: number[] = [];

  constructor(
    private readonly circuit: Circuit,
    private readonly solver: ClauseSink,
    private readonly options: CnfOptions,
    private readonly poll: Poll,
  ) {}

  /** Makes `lit` hold in every solution in which `guard` does. */
  require(lit: Lit, guard: Lit = TRUE): void {
    this.write(lit, guard);
    this.finish();
  }

  /** The solver's literal for an assumption. */
  assumption(lit: Lit): number {
    this.fit();
    const literal = this.literal(lit);
    this.finish();
    return literal;
  }

  /** Gives an input its variable now, so that the order of variables does not depend on the constraints. */
  declare(input: Lit): void {
    this.fit();
    this.variable(input);
  }

  define(input: Lit, definition: Definition): void {
    const gate = input >> 1;
    const earlier = this.definitions.get(gate);
    if (earlier) earlier.push(definition);
    else this.definitions.set(gate, [definition]);
    this.fit();
    const directions = this.directions[gate];
    if (directions === 0) return;
    if (directions & 1) this.writeHalf(input, definition);
    if (directions & 2) this.writeHalf(not(input), definition);
    this.finish();
  }

  /** The value of an input or a constant in the solution just found. One that no clause mentions is false. */
  holds(lit: Lit): boolean {
    const variable = lit >> 1 < this.variableOf.length ? this.variableOf[lit >> 1] : 0;
    return (variable !== 0 && this.solver.holds(variable)) !== ((lit & 1) === 1);
  }

  private fit(): void {
    if (this.circuit.size <= this.variableOf.length) return;
    this.variableOf = grown(this.variableOf, 2 * this.circuit.size);
    this.directions = grown(this.directions, 2 * this.circuit.size);
  }

  private write(lit: Lit, guard: Lit): void {
    if (guard === FALSE) return;
    this.fit();
    if (guard !== TRUE) this.prefix.push(this.literal(not(guard)));
    this.extend(lit, 0);
    this.prefix.length = 0;
  }

  private finish(): void {
    for (let lit; (lit = this.undefinedLits.pop()) !== undefined;) {
      if (this.circuit.kinds[lit >> 1] === Gate.Input) {
        for (const definition of this.definitions.get(lit >> 1) ?? []) this.writeHalf(lit, definition);
        continue;
      }
      this.prefix.push(-this.variable(lit));
      this.open(lit, 0);
      this.prefix.pop();
    }
  }

  private writeHalf(lit: Lit, definition: Definition): void {
    const guard = this.circuit.resolve(definition.guard ?? TRUE);
    if (guard === FALSE) return;
    const meaning = lit & 1 ? not(definition.sufficient()) : definition.necessary();
    this.fit();
    this.prefix.push(-this.variable(lit));
    this.write(meaning, guard);
  }

  private variable(lit: Lit): number {
    const variable = (this.variableOf[lit >> 1] ||= ++this.variables);
    return lit & 1 ? -variable : variable;
  }

  /** The solver's literal for `lit`, which will imply what `lit` stands for. */
  private literal(lit: Lit): number {
    const direction = 1 << (lit & 1);
    if (!(this.directions[lit >> 1] & direction)) {
      this.directions[lit >> 1] |= direction;
      if (lit > TRUE) this.undefinedLits.push(lit);
      else this.addClause([-this.variable(FALSE)]);
    }
    return this.variable(lit);
  }

  private canInline(lit: Lit, depth: number): boolean {
    const gate = lit >> 1;
    const { kinds, fanout } = this.circuit;
    if (kinds[gate] === Gate.Input || fanout[gate] > 1 || this.variableOf[gate] !== 0) return false;
    return this.options.inlineGates && depth < DEEPEST_INLINING;
  }

  private isDisjunction(lit: Lit): boolean {
    return (lit & 1) === 1 && this.circuit.kinds[lit >> 1] === Gate.And;
  }

  /** Writes clauses for `prefix or lit`. */
  private extend(lit: Lit, depth: number): void {
    const { prefix } = this;
    if (lit === TRUE) return;
    if (lit === FALSE) return this.addClause(prefix);
    if (this.canInline(lit, depth) && (prefix.length <= LONGEST_PREFIX || this.isDisjunction(lit))) {
      this.open(lit, depth + 1);
    } else {
      prefix.push(this.literal(lit));
      this.addClause(prefix);
      prefix.pop();
    }
    if (prefix.length === 0 && this.options.fixUnits) this.circuit.fix(lit);
  }

  /** Writes clauses for `prefix or lit` from the inputs of the gate. */
  private open(lit: Lit, depth: number): void {
    const { prefix } = this;
    const { kinds, starts, inputs } = this.circuit;
    const start = starts[lit >> 1];
    const end = starts[(lit >> 1) + 1];
    const flip = lit & 1;
    const length = prefix.length;
    switch (kinds[lit >> 1]) {
      case Gate.Ite:
        this.extendUnless(not(inputs[start]), flipped(inputs[start + 1], flip), depth);
        this.extendUnless(inputs[start], flipped(inputs[start + 2], flip), depth);
        return;
      case Gate.AnyPair:
        for (let i = start; i < end; i += 2) {
          if (flip) this.extendUnless(not(inputs[i]), not(inputs[i + 1]), depth);
          else prefix.push(this.both(inputs[i], inputs[i + 1]));
        }
        if (!flip) this.addClause(prefix);
        break;
      case Gate.TwoSided:
        this.extend(flipped(inputs[start + flip], flip), depth);
        return;
      case Gate.OneHotMux:
        for (let i = start; i < end; i += 2) this.extendUnless(not(inputs[i]), flipped(inputs[i + 1], flip), depth);
        if (flip) return;
        for (let i = start; i < end; i += 2) prefix.push(this.literal(inputs[i]));
        this.addClause(prefix);
        break;
      default:
        if (flip) this.extend(this.gather(lit, FALSE, depth), depth);
        else for (let i = start; i < end; i++) this.extend(inputs[i], depth);
    }
    while (prefix.length > length) prefix.pop();
  }

  /** A new variable that implies the two. */
  private both(a: Lit, b: Lit): number {
    const variable = ++this.variables;
    for (const lit of [a, b]) this.addClause([-variable, this.literal(lit)]);
    return variable;
  }

  private extendUnless(guard: Lit, lit: Lit, depth: number): void {
    if (lit === TRUE) return;
    this.prefix.push(this.literal(guard));
    this.extend(lit, depth);
    this.prefix.pop();
  }

  /** Pushes the disjuncts of `lit` on the prefix, but for one that may yet be multiplied out, which it returns. */
  private gather(lit: Lit, held: Lit, depth: number): Lit {
    const { starts, inputs } = this.circuit;
    for (let i = starts[lit >> 1], end = starts[(lit >> 1) + 1]; i < end; i++) {
      const disjunct = not(inputs[i]);
      if (!this.canInline(disjunct, depth)) this.prefix.push(this.literal(disjunct));
      else if (this.isDisjunction(disjunct)) held = this.gather(disjunct, held, depth + 1);
      else if (held === FALSE) held = disjunct;
      else this.prefix.push(this.literal(disjunct));
    }
    return held;
  }

  private addClause(literals: readonly number[]): void {
    const { solver } = this;
    for (let i = 0; i < literals.length; i++) solver.add(literals[i]);
    solver.add(0);
    if ((++this.clauses & 0x3fff) !== 0) return;
    checkClauses(this.variables, this.clauses);
    this.poll('clauses', 0x4000);
  }
}
