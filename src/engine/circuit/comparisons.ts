// Lemmas on the comparisons between unknown numbers (Strichman et al., "Deciding Separation Formulas with SAT", 2002).
// They are redundant, but with them the solver refutes a < b < c < a at once, and not value by value.
import { not, TRUE, type Circuit, type Lit } from './circuit.js';
import type { UnaryNumber } from './unary.js';

const MOST_TRIANGLES = 20_000;

interface Vertex {
  readonly number: UnaryNumber;
  /** For each number that it is compared with, that this one is the less. */
  readonly lessThan: Map<Vertex, Lit>;
}

interface Equation {
  readonly sides: readonly [UnaryNumber, UnaryNumber];
  /** Implies that the sides are equal. */
  readonly holds: Lit;
  /** Under this, it also follows from that. */
  readonly isExact: Lit;
}

export class Comparisons {
  private readonly vertices = new Map<string, Vertex>();
  private readonly equations = new Map<Lit, Equation>();
  private readonly seen = new Set<Lit>();
  private readonly given = new Set<Lit>();
  private hasNews = false;

  constructor(private readonly circuit: Circuit) {}

  noteLess(a: UnaryNumber, b: UnaryNumber, holds: Lit): void {
    if (holds <= TRUE || a.values.length <= 2 || b.values.length <= 2 || this.seen.has(holds)) return;
    this.seen.add(holds);
    this.link(this.vertexOf(a), this.vertexOf(b));
  }

  noteEquation(equation: Equation): void {
    if (equation.holds > TRUE) this.equations.set(equation.holds, equation);
  }

  /** Those that no earlier call has given. They say that "less" is a strict weak order. */
  newLemmas(): Lit[] {
    const { circuit, given } = this;
    if (!this.hasNews) return [];
    const lemmas = [...this.equationLemmas()];
    let triangles = 0;
    for (const a of this.vertices.values()) {
      for (const [b, ab] of a.lessThan) {
        lemmas.push(not(circuit.and(ab, b.lessThan.get(a)!)));
        for (const [c, bc] of triangles < MOST_TRIANGLES ? b.lessThan : []) {
          const ac = a.lessThan.get(c);
          if (ac === undefined) continue;
          triangles++;
          lemmas.push(circuit.any([not(ac), ab, bc]));
        }
      }
    }
    this.hasNews = false;
    return lemmas.filter((lemma) => given.size < given.add(lemma).size);
  }

  private *equationLemmas(): Generator<Lit> {
    const { circuit } = this;
    for (const { sides, holds, isExact } of this.equations.values()) {
      const [a, b] = sides.map((side) => this.vertices.get(nameOf(side)));
      if (!a || !b || a === b) continue;
      this.link(a, b);
      const orders = [a.lessThan.get(b)!, b.lessThan.get(a)!];
      for (const less of orders) yield not(circuit.and(holds, less));
      yield circuit.any([holds, not(isExact), ...orders]);
    }
  }

  private vertexOf(number: UnaryNumber): Vertex {
    const name = nameOf(number);
    let vertex = this.vertices.get(name);
    if (!vertex) this.vertices.set(name, (vertex = { number, lessThan: new Map() }));
    return vertex;
  }

  private link(a: Vertex, b: Vertex): void {
    if (a === b || a.lessThan.has(b)) return;
    a.lessThan.set(b, a.number.less(b.number));
    b.lessThan.set(a, b.number.less(a.number));
    this.hasNews = true;
  }
}

/** Gates are hashed, so a number that is grounded twice has the same name. */
function nameOf({ values, bounds }: UnaryNumber): string {
  return `${values.join()} ${bounds.join()}`;
}
