// What a host (JupyterLab, JupyterLite, a published page) and the viewer offer each other.
import type { Instance, Tuple } from '../../src/instance/instance.js';
import type { Excerpt, Layout, Result, Theme } from '../../src/view/index.js';

/** A step to another instance. `fork` keeps the trace before `state`, and differs in that state. */
export type Move =
  | { readonly kind: 'next' | 'previous' | 'config' | 'trace' | 'init' }
  | { readonly kind: 'fork'; readonly state: number };

/** The result to show instead, or the reason why there is none ("No more instances."). */
export type Moved = { readonly result: Result } | { readonly message: string };

/** `tuples` are lit in the picture. */
export type Evaluated = { readonly text: string; readonly tuples?: readonly Tuple[] } | { readonly error: string };

/** The way to an engine. Each call gets the result as it is on show. A rejection's message is shown to the user. */
export interface Live {
  move(result: Result, move: Move): Promise<Moved>;
  evaluate(result: Result, expression: string, state: number): Promise<Evaluated>;
  /** Ends the pending call, which must then settle. */
  stop(): void;
  runAgain(): void;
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
  /** For readers: a short trace opens with all its states on show, and not the first two. */
  readonly allStates?: boolean;
  /** Runs the view's `layOut` elsewhere, such as in a worker. */
  readonly layout?: LayOut;
  /** Takes the reader to the source of an excerpt that has a `cellId`. */
  readonly onReveal?: (excerpt: Excerpt) => void;
  /**
   * The user changed the instance on show, the state on show or the theme: this is the result to save.
   * Handing the same JSON back through `update` does nothing, so a host needs no guard against loops.
   */
  readonly onChange?: (result: Result) => void;
}

export interface Viewer {
  /** Changes the options that are given, and keeps the rest. */
  update(options: Partial<ViewerOptions>): void;
  dispose(): void;
}
