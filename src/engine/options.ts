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
  /** Other than 0, it makes other instances come first, as another version of the engine might. Overrides `lively`. */
  readonly seed?: number;
  /** Optimisations that are switched off, for tests and benchmarks. No verdict or count depends on them. */
  readonly without: readonly Optimisation[];
}

export const OPTIMISATIONS = [
  'fixedOrder',
  'constantPropagation',
  'functionalFields',
  'unaryCounting',
  'gateInlining',
  'proofs',
] as const;

export type Optimisation = (typeof OPTIMISATIONS)[number];

export const DEFAULT_OPTIONS: EngineOptions = {
  overflow: 'wrap',
  symmetry: 20,
  recursion: 0,
  lively: true,
  without: [],
};
