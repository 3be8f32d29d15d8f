// The order encoding of integers (Tamura et al., 2009): one literal for each bound "at least v". Bounds pass through
// a comparison by unit propagation, where in binary the solver would have to search.
import { FALSE, not, TRUE, type Circuit, type Lit } from './circuit.js';
import { atLeastEach } from './counting.js';

export interface Case {
  readonly value: number;
  readonly when: Lit;
}

export class UnaryNumber {
  private knownBounds?: readonly Lit[];
  private knownCases?: readonly Case[];

  private constructor(
    private readonly circuit: Circuit,
    /** Those that it can take, ascending. */
    readonly values: readonly number[],
    private readonly makeBounds: () => readonly Lit[],
    private readonly makeCases?: () => readonly Case[],
  ) {}

  static constant(circuit: Circuit, value: number): UnaryNumber {
    return new UnaryNumber(circuit, [value], () => [TRUE]);
  }

  static count(circuit: Circuit, lits: readonly Lit[]): UnaryNumber {
    const open = lits.filter((lit) => lit > TRUE);
    const certain = lits.filter((lit) => lit === TRUE).length;
    const values = Array.from({ length: open.length + 1 }, (_, k) => certain + k);
    return new UnaryNumber(circuit, values, () => atLeastEach(circuit, open, open.length));
  }

  /** Exactly one of the cases holds. Several may have the same value. */
  static fromCases(circuit: Circuit, cases: readonly Case[]): UnaryNumber {
    const byValue = new Map<number, Lit[]>();
    for (const { value, when } of cases)
      if (when !== FALSE && !byValue.get(value)?.push(when)) byValue.set(value, [when]);
    const values = [...byValue.keys()].sort((a, b) => a - b);
    if (values.length <= 1) return UnaryNumber.constant(circuit, values[0] ?? 0);
    const merged = values.map((value) => ({ value, when: circuit.any(byValue.get(value)!) }));
    return new UnaryNumber(
      circuit,
      values,
      () => noneBefore(circuit, merged),
      () => merged,
    );
  }

  /** At most one of the cases holds, and with none the number is 0. Their values ascend. */
  static fromLoneSet(circuit: Circuit, cases: readonly Case[]): UnaryNumber {
    const isEmpty = not(circuit.any(cases.map(({ when }) => when)));
    if (isEmpty === FALSE) return UnaryNumber.fromCases(circuit, cases);
    const values = [...new Set([...cases.map(({ value }) => value), 0])].sort((a, b) => a - b);
    const lits = new Map(cases.map(({ value, when }) => [value, when]));
    const members = values.map((value) => ({ value, when: lits.get(value) ?? FALSE }));
    return new UnaryNumber(
      circuit,
      values,
      () => noneBefore(circuit, members).map((lit, i) => (values[i] > 0 ? circuit.and(not(isEmpty), lit) : lit)),
      () => members.map(({ value, when }) => ({ value, when: value === 0 ? circuit.or(when, isEmpty) : when })),
    );
  }

  /** For each value, that the number is at least that. */
  get bounds(): readonly Lit[] {
    return (this.knownBounds ??= this.makeBounds());
  }

  /** For each value, that the number is that. */
  get cases(): readonly Case[] {
    return (this.knownCases ??=
      this.makeCases?.() ??
      this.values.map((value, i) => ({
        value,
        when: this.circuit.and(this.bounds[i], not(this.bounds[i + 1] ?? FALSE)),
      })));
  }

  map(image: (value: number) => number): UnaryNumber {
    const images = this.values.map(image);
    const cases = (): Case[] => this.cases.map(({ when }, i) => ({ value: images[i], when }));
    const isIncreasing = images.every((value, i) => i === 0 || images[i - 1] < value);
    return isIncreasing
      ? new UnaryNumber(this.circuit, images, () => this.bounds, cases)
      : UnaryNumber.fromCases(this.circuit, cases());
  }

  combine(other: UnaryNumber, image: (a: number, b: number) => number): UnaryNumber {
    if (other.values.length === 1) return this.map((value) => image(value, other.values[0]));
    if (this.values.length === 1) return other.map((value) => image(this.values[0], value));
    const pairs = this.cases.flatMap((a) =>
      other.cases.map((b) => ({ value: image(a.value, b.value), when: this.circuit.and(a.when, b.when) })),
    );
    return UnaryNumber.fromCases(this.circuit, pairs);
  }

  less(other: UnaryNumber): Lit {
    return this.circuit.twoSided(this.pushesUp(other, 1), not(other.pushesUp(this, 0)));
  }

  /** Equal numbers pass their bounds to each other, and unequal ones rule out each other's value. */
  equal(other: UnaryNumber): Lit {
    const { circuit } = this;
    const whenOther = new Map(other.cases.map(({ value, when }) => [value, when]));
    const sameCase = circuit.select(this.cases.flatMap(({ value, when }) => [when, whenOther.get(value) ?? FALSE]));
    if (this.values.length === 1 || other.values.length === 1) return sameCase;
    return circuit.twoSided(circuit.and(this.pushesUp(other, 0), other.pushesUp(this, 0)), sameCase);
  }

  /** That the other is at least this number plus `gap`, as an implication for each bound. */
  private pushesUp(other: UnaryNumber, gap: number): Lit {
    const implications: Lit[] = [];
    let reached = 0;
    this.values.forEach((value, i) => {
      const before = reached;
      while (other.values[reached] < value + gap) reached++;
      if (reached > before) implications.push(this.circuit.implies(this.bounds[i], other.bounds[reached] ?? FALSE));
    });
    return this.circuit.all(implications);
  }
}

/** The running disjunction is the one that `atMostOne` builds, so the two share their variables. */
function noneBefore(circuit: Circuit, cases: readonly Case[]): Lit[] {
  let seen = FALSE;
  return cases.map((_, i) => not(i === 0 ? seen : (seen = circuit.or(seen, cases[i - 1].when))));
}
