import type { Term } from '../model/terms.js';

export interface Objective {
  /** A number, a set of integers for its sum, or any other relation for its size. It may name witnesses. */
  readonly term: Term;
  readonly direction: 'min' | 'max';
}

export interface EngineOptions {
  readonly overflow: 'wrap' | 'forbid';
  /** The length of each symmetry-breaking constraint; 0 switches them off. */
  readonly symmetry: number;
  /** How many times a function or predicate may call itself. At 0, recursion is refused. */
  readonly recursion: number;
  /**
   * Whether the first instances are chosen to be read, as far as that is cheap: a run's have atoms and tuples to show,
   * and a check's have none that play no part. For a caller that shows no instance, it is wasted work.
   */
  readonly lively: boolean;
  /** Whether the first instance should have the fewest atoms, and then tuples. Overrides `lively`. */
  readonly smallest?: boolean;
  /** Keeps only the instances that are as good as the best one found. In a trace, it is read in the first state. */
  readonly objective?: Objective;
  /** Other than 0, it makes other instances come first, as another version of the engine might. Overrides `lively`. */
  readonly seed?: number;
  /** The conflicts after which a problem counts as hard. Tests set it to 0, so that small problems reach that code. */
  readonly patience?: number;
  /** Optimisations that are switched off, for tests and benchmarks. No verdict or count depends on them. */
  readonly without: readonly Optimisation[];
}

export const OPTIMISATIONS = [
  'fixedOrder',
  'factBounds',
  'stateBounds',
  'constantPropagation',
  'functionalFields',
  'sharedRows',
  'unaryCounting',
  'orderEncoding',
  'gateInlining',
  'proofs',
  'expectedInstance',
  // The rest apply only to a problem that has turned out hard.
  'caseSplitting',
  'orderLemmas',
  'goalWitnesses',
  'strongSymmetry',
  'smallerScopes',
] as const;

export type Optimisation = (typeof OPTIMISATIONS)[number];

export const DEFAULT_OPTIONS: EngineOptions = {
  overflow: 'wrap',
  symmetry: 20,
  recursion: 0,
  lively: true,
  without: [],
};
