// Quantifiers over sets and relations. "Some set satisfies the body" is a matrix of fresh inputs. "No set does" is one
// input, a claim, which the solver may make freely and which refinement.ts then checks.
import type { Variable } from '../../model/terms.js';
import { FALSE, not, TRUE, type Circuit, type Lit } from '../circuit/circuit.js';
import type { Definitions } from '../circuit/cnf.js';
import { Matrix } from '../circuit/matrix.js';
import { Op, type Node } from '../logic/node.js';
import type { Grounder } from './grounder.js';

export interface SetValue {
  readonly variable: Variable;
  /** Inputs or constants, so that a solution gives it a value. */
  readonly matrix: Matrix;
  /** Absent where it belongs to the problem itself. */
  readonly lemma?: Lemma;
}

/** That no set satisfies an ExistsSet node, under these bindings and in this state. */
export interface Claim {
  readonly input: Lit;
  readonly node: Node;
  readonly bindings: readonly number[];
  readonly state: number;
  /** By the counterexample that each rules out. */
  readonly lemmas: Map<string, Lemma>;
}

/** The body of a claim for one counterexample. Nested quantifiers make claims of their own in it. */
export interface Lemma {
  readonly id: number;
  readonly claims: Claim[];
}

/** A relation variable, read so many states ahead. */
export interface Read {
  readonly relation: Node;
  readonly ahead: number;
}

export class SetQuantifiers {
  /** A level that is bound to `values[i]` has the binding `~i`, which is negative and so is no atom. */
  readonly values: SetValue[] = [];
  /** Those that the problem itself can rest on. The rest are in lemmas. */
  readonly claims: Claim[] = [];
  private lemmaCount = 0;

  constructor(
    private readonly grounder: Grounder,
    private readonly circuit: Circuit,
    private readonly definitions: Definitions,
    /** Whether an ExistsSet node may be needed false. */
    private readonly isTwoSided: boolean,
  ) {}

  /** Undefined for a level that is bound to an atom. */
  valueAt(level: number, bindings: readonly number[] = this.grounder.bindings): SetValue | undefined {
    return this.values[~bindings[level]];
  }

  /** Returns the binding. */
  add(value: SetValue): number {
    return ~(this.values.push(value) - 1);
  }

  exists(node: Node): Lit {
    if (!this.isTwoSided || node.usesWholeTrace) return this.withFreshSet(node).holds;
    const { grounder } = this;
    const { state } = grounder;
    // The body is grounded later, when the lasso could no longer tie new states to its loop.
    for (const { relation, ahead } of readsOf(node)) grounder.unknowns.inputs(relation, state + ahead);
    const claim = { input: this.circuit.input(), node, bindings: [...grounder.bindings], state, lemmas: new Map() };
    const claims = this.lemmaAround(node)?.claims ?? this.claims;
    this.definitions.define(claim.input, {
      necessary: () => (claims.push(claim), TRUE),
      sufficient: () => this.under(claim, () => not(this.withFreshSet(node).holds)),
    });
    return not(claim.input);
  }

  withFreshSet(node: Node): { matrix: Matrix; holds: Lit } {
    const domain = this.grounder.relation(node.operands[0]);
    const matrix = new Matrix(domain.arity);
    for (const key of domain.keys) matrix.put(key, this.circuit.input());
    return { matrix, holds: this.satisfies(node, matrix, this.lemmaAround(node)) };
  }

  /** From now on the claim implies that this set does not satisfy the node. */
  addLemma(claim: Claim, counterexample: Matrix): Lemma {
    const lemma = { id: this.lemmaCount++, claims: [] };
    const holds = this.under(claim, () => this.satisfies(claim.node, counterexample, lemma));
    this.definitions.define(claim.input, { necessary: () => not(holds), sufficient: () => FALSE });
    return lemma;
  }

  /** The domain depends on the solution, so even a constant set must be tested against it. */
  private satisfies(node: Node, matrix: Matrix, lemma: Lemma | undefined): Lit {
    const { grounder } = this;
    const isInDomain = grounder.algebra.subset(matrix, grounder.relation(node.operands[0]));
    const outer = grounder.bindings[node.value];
    grounder.bindings[node.value] = this.add({ variable: node.detail as Variable, matrix, lemma });
    const body = grounder.formula(node.operands[1]);
    grounder.bindings[node.value] = outer;
    return this.circuit.and(isInDomain, body);
  }

  /** The innermost lemma that a free variable of the node belongs to. */
  private lemmaAround(node: Node): Lemma | undefined {
    const lemmas = node.free.flatMap((level) => this.valueAt(level)?.lemma ?? []);
    return lemmas.sort((a, b) => a.id - b.id).at(-1);
  }

  private under(claim: Claim, ground: () => Lit): Lit {
    const { grounder } = this;
    const { bindings, state } = grounder;
    Object.assign(grounder, { bindings: [...claim.bindings], state: claim.state });
    const lit = ground();
    Object.assign(grounder, { bindings, state });
    return lit;
  }
}

const knownReads = new WeakMap<Node, readonly Read[]>();

/** For a node that does not use the whole trace. */
export function readsOf(root: Node): readonly Read[] {
  const known = knownReads.get(root);
  if (known) return known;
  const reads: Read[] = [];
  const seen = new Set<string>();
  const visit = (node: Node, ahead: number): void => {
    if (!node.mutable) ahead = 0;
    if (node.isConstant || seen.size === seen.add(`${node.id} ${ahead}`).size) return;
    if (node.op === Op.Relation) reads.push({ relation: node, ahead });
    for (const operand of node.operands) visit(operand, node.op === Op.After ? ahead + 1 : ahead);
  };
  visit(root, 0);
  knownReads.set(root, reads);
  return reads;
}
