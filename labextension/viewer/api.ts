// What a host (JupyterLab, JupyterLite, a published page) and the viewer offer each other.
import type { NextActions } from '../../src/runner/jobs/actions.js';
import type { Instance, Tuple } from '../../src/instance/instance.js';
import type { Excerpt, Layout, Result, Theme } from '../../src/view/index.js';

/**
 * A request for another result of the same command. `fork` keeps the states before `state`, and differs in that one.
 * `action` keeps the states up to `state`, and takes the action from there.
 */
export type Move =
  | { readonly kind: 'next' | 'previous' | 'config' | 'trace' | 'init' | 'witness' | 'smallest' }
  | { readonly kind: 'fork'; readonly state: number }
  | { readonly kind: 'action'; readonly state: number; readonly action: string };

/** The result to show instead, or the reason why there is none ("No more instances."). */
export type Moved = { readonly result: Result } | { readonly message: string };

/** `tuples` are highlighted in the picture. */
export type Evaluated = { readonly text: string; readonly tuples?: readonly Tuple[] } | { readonly error: string };

/** The names that may replace the text from `start` to `end`. */
export interface Completions {
  readonly matches: readonly string[];
  readonly start: number;
  readonly end: number;
}

/** The way to an engine. Each call gets the result that is shown. A rejection's message is shown to the user. */
export interface Live {
  move(result: Result, move: Move): Promise<Moved>;
  evaluate(result: Result, expression: string, state: number): Promise<Evaluated>;
  complete(result: Result, expression: string, cursor: number): Promise<Completions>;
  /** The actions that can and cannot come next in a state. */
  actions(result: Result, state: number): Promise<NextActions>;
  /** Ends the pending call, which must then settle. */
  stop(): void;
  runAgain(): void;
  /** Runs `%prove` in a new cell below. Absent where cells cannot be added. */
  readonly prove?: () => void;
}

export type LayOut = (instance: Instance, theme: Theme) => Promise<Layout>;

export interface ViewerOptions {
  /** The result JSON as stored. The viewer checks it. */
  readonly result: unknown;
  /** Makes the host's own, sanitised, rendering of the fallback HTML, for JSON that is damaged or of a later version. */
  readonly fallback?: () => Node | Promise<Node>;
  /** Absent where there can be no engine, as in a plain published page: the live controls are then left out. */
  readonly live?: Live;
  /** False while the kernel is away: the live controls stay, and say that they need it. True by default. */
  readonly connected?: boolean;
  /** The model has changed since this result was made. */
  readonly stale?: boolean;
  /** Where absent, the viewer follows the CSS `color-scheme` of the page. */
  readonly dark?: boolean;
  /** For readers: a short trace opens with all its states, and not just two. */
  readonly allStates?: boolean;
  /** Runs the view's `layOut` elsewhere, such as in a worker. */
  readonly layout?: LayOut;
  /** Takes the reader to the source of an excerpt that has a `cellId`. */
  readonly onReveal?: (excerpt: Excerpt) => void;
  /**
   * The user changed the instance, the state or the theme: this is the result to save.
   * Handing the same JSON back through `update` does nothing, so a host needs no guard against loops.
   */
  readonly onChange?: (result: Result) => void;
}

export interface Viewer {
  /** Changes the options that are given, and keeps the rest. */
  update(options: Partial<ViewerOptions>): void;
  dispose(): void;
}
