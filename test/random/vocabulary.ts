// What a random model has declared so far, from which its expressions are made.

/** A top-level signature, `Int` or `String`. Expressions keep to matching sorts, so that few are trivially empty. */
export type Sort = string;

export interface Named {
  readonly text: string;
  readonly columns: readonly Sort[];
}

export interface Callable {
  readonly name: string;
  readonly parameters: readonly (readonly Sort[])[];
  /** Absent for a predicate. */
  readonly result?: readonly Sort[];
}

export interface Vocabulary {
  readonly sorts: Sort[];
  readonly relations: Named[];
  readonly callables: Callable[];
  readonly temporal: boolean;
  readonly integers: boolean;
  /** Small enough for every instance to be listed by brute force. */
  readonly tiny: boolean;
}

/** What is in scope at one place in an expression. */
export interface Context {
  readonly depth: number;
  readonly variables: readonly Named[];
  readonly formulas: readonly string[];
  /** Whether an existential (1) or a universal (-1) over sets could be skolemized here. */
  readonly polarity: 1 | 0 | -1;
}

export function context(depth: number, polarity: Context['polarity'] = 0, variables: readonly Named[] = []): Context {
  return { depth, polarity, variables, formulas: [] };
}

export function deeper(outer: Context, polarity = 0): Context {
  return { ...outer, depth: outer.depth - 1, polarity: polarity as Context['polarity'] };
}

export function sameColumns(a: readonly Sort[] | undefined, b: readonly Sort[]): boolean {
  return a?.join() === b.join();
}
