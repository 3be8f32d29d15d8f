// An explicit-state model checker for propositional LTL with past operators. It shares no code with src/.
// It starts from the graph of all states, and splits every node in two for each temporal subformula.

export interface Ltl {
  readonly op: 'true' | 'bit' | 'not' | 'and' | 'next' | 'until' | 'before' | 'since';
  readonly key: string;
  readonly parts: readonly Ltl[];
  readonly bit?: number;
}

const make = (op: Ltl['op'], ...parts: Ltl[]): Ltl => ({ op, parts, key: `${op}(${parts.map(({ key }) => key)})` });
export const TRUE = make('true');
export const not = (p: Ltl) => (p.op === 'not' ? p.parts[0] : make('not', p));
export const FALSE = not(TRUE);
export const bit = (index: number): Ltl => ({ op: 'bit', parts: [], bit: index, key: `${index}` });
export function and(...parts: Ltl[]) {
  const open = parts.flatMap((p) => (p.op === 'and' ? p.parts : p.op === 'true' ? [] : p));
  return open.some(({ key }) => key === FALSE.key) ? FALSE : open.length > 1 ? make('and', ...open) : (open[0] ?? TRUE);
}
export const or = (...parts: Ltl[]) => not(and(...parts.map(not)));
export const iff = (p: Ltl, q: Ltl) => or(and(p, q), and(not(p), not(q)));
export const until = (p: Ltl, q: Ltl) => make('until', p, q);
export const since = (p: Ltl, q: Ltl) => make('since', p, q);
export const before = (p: Ltl) => make('before', p);
export const always = (p: Ltl) => not(until(TRUE, not(p)));
/** Goes through the Boolean operators, so that few different formulas are under it. */
export const next = (p: Ltl): Ltl =>
  p.op === 'true'
    ? p
    : p.op === 'not'
      ? not(next(p.parts[0]))
      : p.op === 'and'
        ? and(...p.parts.map(next))
        : make('next', p);

export class TooManyStates extends Error {}

const MOST_EDGES = 300_000;

/** The paths that start in an initial node and pass through each fair set for ever. No node is on none of them. */
export class Graph {
  private constructor(
    private readonly successors: number[][],
    private readonly initial: boolean[],
    /** The truth of formulas at each node, and the fair sets. */
    private readonly labels: Map<string, boolean[]>,
    private readonly fair: boolean[][],
  ) {}

  /** Every sequence of states, where a state is `bits` bits. */
  static of(bits: number) {
    const states = Array.from({ length: 2 ** bits }, (_, state) => state);
    const labels = Array.from({ length: bits }, (_, i) => [`${i}`, states.map((state) => ((state >> i) & 1) === 1)]);
    return new Graph(
      states.map(() => states),
      states.map(() => true),
      new Map(labels),
      [],
    );
  }

  get hasPath() {
    return this.successors.length > 0;
  }

  /** The paths that satisfy the formula at their start. */
  where(formula: Ltl): Graph {
    if (formula.op === 'and') return formula.parts.reduce((graph: Graph, part) => graph.where(part), this);
    const negated = formula.op === 'not' ? formula.parts[0] : undefined;
    // Only to keep the graph small: `always p` leaves the nodes that satisfy p.
    const invariant = negated?.op === 'until' && negated.parts[0].op === 'true' ? not(negated.parts[1]) : undefined;
    const graph = this.labelled(invariant ?? formula);
    const holds = graph.truth(invariant ?? formula);
    const initial = graph.initial.map((is, node) => is && holds[node]);
    const successors = invariant ? graph.successors.map((to) => to.filter((node) => holds[node])) : graph.successors;
    return new Graph(successors, initial, graph.labels, graph.fair).trimmed();
  }

  /** How many states there are in which some path satisfies the formula. */
  countStates(formula: Ltl): number {
    const graph = this.labelled(formula);
    const bits = [...graph.labels].filter(([key]) => /^\d+$/.test(key)).map(([, values]) => values);
    return new Set(graph.truth(formula).flatMap((holds, node) => (holds ? `${bits.map((bit) => bit[node])}` : [])))
      .size;
  }

  private truth(formula: Ltl): boolean[] {
    const parts = () => formula.parts.map((part) => this.truth(part));
    if (formula.op === 'not') return parts()[0].map((holds) => !holds);
    if (formula.op !== 'and' && formula.op !== 'true') return this.labels.get(formula.key)!;
    const each = parts();
    return this.initial.map((_, node) => each.every((holds) => holds[node]));
  }

  private labelled(formula: Ltl): Graph {
    if (this.labels.has(formula.key)) return this;
    const graph = formula.parts.reduce((graph: Graph, part) => graph.labelled(part), this);
    return ['true', 'not', 'and'].includes(formula.op) ? graph : graph.split(formula);
  }

  /** Node n becomes 2n, where the formula is false, and 2n + 1, where it is true. */
  private split({ op, key, parts }: Ltl): Graph {
    const [p, q] = parts.map((part) => this.truth(part));
    const starts = (n, is) => (op === 'before' ? !is : op === 'since' ? is === q[n] : true);
    const steps = {
      next: (_n, is, m) => is === p[m],
      until: (n, is, _m, will) => is === (q[n] || (p[n] && will)),
      before: (n, _is, _m, will) => will === p[n],
      since: (_n, is, m, will) => will === (q[m] || (p[m] && is)),
    }[op];
    const twice = (values) => values.flatMap((value) => [value, value]);
    const nodes = twice(this.initial).map((_, node) => ({ n: node >> 1, is: node % 2 === 1 }));
    let edges = 0;
    const successors = nodes.map(({ n, is }) => {
      const to: number[] = [];
      for (const m of this.successors[n])
        for (const will of [false, true]) if (steps(n, is, m, will)) to.push(2 * m + Number(will));
      if ((edges += to.length) > MOST_EDGES) throw new TooManyStates();
      return to;
    });
    const labels = new Map([...this.labels].map(([name, values]) => [name, twice(values)]));
    labels.set(
      key,
      nodes.map(({ is }) => is),
    );
    const fair = [...this.fair.map(twice), ...(op === 'until' ? [nodes.map(({ n, is }) => !is || q[n])] : [])];
    return new Graph(
      successors,
      nodes.map(({ n, is }) => this.initial[n] && starts(n, is)),
      labels,
      fair,
    ).trimmed();
  }

  /** Keeps the reachable nodes from which every fair set can be reached again and again (Emerson and Lei). */
  private trimmed(): Graph {
    const { successors, initial } = this;
    const predecessors = successors.map((): number[] => []);
    successors.forEach((to, from) => to.forEach((node) => predecessors[node].push(from)));
    const all = [...initial.keys()];
    const spread = (seeds: number[], edges: number[][], within: (node: number) => boolean) => {
      const found = new Set(seeds.filter(within));
      for (const node of found) for (const other of edges[node]) if (within(other)) found.add(other);
      return found;
    };
    let alive = spread(
      all.filter((node) => initial[node]),
      successors,
      () => true,
    );
    for (let size = Infinity; alive.size < size;) {
      size = alive.size;
      for (const set of [initial.map(() => true), ...this.fair]) {
        const targets = [...alive].filter((node) => set[node]);
        alive = spread(
          targets.flatMap((node) => predecessors[node]),
          predecessors,
          (node) => alive.has(node),
        );
      }
    }
    const kept = all.filter((node) => alive.has(node));
    const index = new Map(kept.map((node, i) => [node, i]));
    const pick = (values) => kept.map((node) => values[node]);
    return new Graph(
      pick(successors).map((to) => to.filter((node) => alive.has(node)).map((node) => index.get(node))),
      pick(initial),
      new Map([...this.labels].map(([name, values]) => [name, pick(values)])),
      this.fair.map(pick),
    );
  }
}
