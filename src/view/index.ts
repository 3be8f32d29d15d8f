// All that the rest of the project uses of the view. It needs no DOM and no Node API, and loads its layout libraries on demand.
import type { Instance, Tuple } from '../instance/instance.js';
import type { Model } from '../model/model.js';
import type { Element } from './draw/element.js';
import type { Frame, Result, ResultExplanation } from './result/result.js';
import type { Axis, Layout, Point, Scene, SceneEdge, SceneNode } from './scene/scene.js';
import type { Table } from './tables/table.js';
import type { Colour, Shape, Theme, ThemeTargets } from './theme/theme.js';

export { printable, serialise, type Element } from './draw/element.js';
export { excerptOf, makeResult, storeExplanation, type ResultParts } from './result/make.js';
export * from './result/result.js';
export type * from './scene/scene.js';
export type * from './tables/table.js';
export * from './theme/theme.js';

/** By MIME type. */
export type Bundle = Record<string, string | Result>;
/** `auto` follows the CSS `color-scheme` of the page around an inline SVG. */
export type Scheme = 'light' | 'dark' | 'auto';

export declare function readResult(json: unknown): { readonly result: Result } | { readonly notice: string };
/** Such as "Counterexample found". */
export declare function verdictOf(result: Result): { readonly text: string; readonly tone: 'good' | 'bad' | 'neutral' };
/** Such as "up to 3 Node, exactly 2 Key, integers -8 to 7"; empty where there are none. */
export declare function scopesText(result: Result): string;
export declare function resultText(result: Result): string;
export declare function explanationText(explanation: ResultExplanation): string;
/** text/plain, text/html, image/svg+xml and the result itself. */
export declare function resultBundle(result: Result): Promise<Bundle>;
/** With `inline`, graphs are svg elements and not images. */
export declare function resultHtml(result: Result, options?: { inline?: boolean }): Promise<string>;
/** A file of its own, with a legend and every state. Undefined where there is no graph. */
export declare function instanceSvg(instance: Instance, theme?: Theme, scheme?: Scheme): Promise<string | undefined>;
export declare function diagramBundle(model: Model, theme?: Theme): Promise<Bundle>;

export declare function layOut(instance: Instance, theme: Theme): Promise<Layout>;
/** Routes the node's edges anew. What did not move keeps its identity. */
export declare function moveNode(layout: Layout, id: string, to: Point): Layout;
/** Quick. The layout must be of the same instance and theme. Changes are marked since `since`, by default the frame before. */
export declare function sceneOf(
  instance: Instance,
  theme: Theme,
  layout: Layout,
  frame: Frame,
  since?: Frame | null,
): Scene;
export declare function axesOf(instance: Instance, theme: Theme): Axis[];
export declare function tablesOf(instance: Instance, theme: Theme, frame: Frame, since?: Frame | null): Table[];
/** The ids of the nodes and edges that show these atoms and tuples. */
export declare function locate(scene: Scene, tuples: readonly Tuple[]): { nodes: string[]; edges: string[] };

/** `g.pw-scene` > `g.pw-edges` > `g.pw-edge[data-edge]`, then `g.pw-nodes` > `g.pw-node[data-atom]`, in the scene's coordinates. */
export declare function drawScene(scene: Scene, scheme: Scheme): Element;
export declare function drawNode(node: SceneNode, scheme: Scheme): Element;
export declare function drawEdge(edge: SceneEdge, scheme: Scheme): Element;
/** A whole `svg` with background and legend, for download. */
export declare function drawFigure(scene: Scene, scheme: Scheme): Element;
/** A small `svg` for a legend or a picker. */
export declare function drawSwatch(entry: { drawnAs: string; colour: Colour; shape?: Shape }, scheme: Scheme): Element;

/** Applies the words after `%theme`. Throws ThemeError. */
export declare function applyThemeWords(theme: Theme, words: string, targets: ThemeTargets): Theme;
/** The words that would make this theme, a line each. */
export declare function themeWords(theme: Theme): string[];
/** Reads the text of one of the Analyzer's .thm files. Throws ThemeError. */
export declare function readAnalyzerTheme(xml: string, targets: ThemeTargets): Promise<Theme>;
export declare function themeTargets(instance: Instance): ThemeTargets;
