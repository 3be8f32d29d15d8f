// What a viewer in a webview and the extension say to each other. `output` names the viewer.
import type { ClientMessage, KernelMessage } from '../src/notebook/protocol.js';
import type { Excerpt, Result } from '../src/view/index.js';

export type ViewerEvent =
  | { readonly type: 'mounted' | 'run' | 'prove' }
  /** The extension fills in the cell's id. */
  | { readonly type: 'request'; readonly request: ClientMessage }
  | { readonly type: 'changed'; readonly result: Result }
  | { readonly type: 'reveal'; readonly excerpt: Excerpt };

export type Reply = Extract<KernelMessage, { type: 'reply' }>;

export type ViewerNews = { readonly type: 'stale'; readonly stale: boolean } | Reply;

export type ToExtension = ViewerEvent & { readonly output: string };
export type ToViewer = ViewerNews & { readonly output: string };

/** The answer to any message from the renderer of Markdown: the ids of the `reveal` cells that may be shown. */
export type ToMarkdown = { readonly revealed: readonly string[] };

/** The panel beside a model file lists the outputs of one command. */
export type PanelOutput = { readonly result: Result } | { readonly text: string };
export type ToPanel =
  | ToViewer
  | {
      readonly type: 'outputs';
      readonly outputs: readonly (readonly [string, PanelOutput])[];
      readonly running: boolean;
    };
export type FromPanel = ToExtension | { readonly type: 'ready' | 'stop' };
