// Completions with their types beside them, which Lab's own provider drops from the kernel's reply.
import {
  Completer,
  KernelCompleterProvider,
  type CompletionHandler,
  type ICompletionContext,
} from '@jupyterlab/completer';
import { Text } from '@jupyterlab/coreutils';
import type { Widget } from '@lumino/widgets';
import type { Assisted } from './assisted.js';

interface Item extends CompletionHandler.ICompletionItem {
  readonly alloySignature?: string;
}

/**
 * Lab draws every list with the renderer of its highest provider, whatever the language. Outranking the debugger and
 * language servers would take theirs away, so the stock renderer is taught to show the one key that only our items have.
 */
export function showSignatures(): void {
  const renderer = Completer.Renderer.prototype;
  const { createCompletionItemNode, itemWidthHeuristic } = renderer;
  renderer.createCompletionItemNode = function (item: Item, orderedTypes) {
    const node = createCompletionItemNode.call(this, item, orderedTypes);
    const label = node.querySelector('.jp-Completer-typeExtended');
    if (item.alloySignature && label) {
      label.textContent = node.title = item.alloySignature;
      label.classList.add('pw-signature');
    }
    return node;
  };
  renderer.itemWidthHeuristic = function (item: Item) {
    return itemWidthHeuristic.call(this, item.alloySignature ? { ...item, type: item.alloySignature } : item);
  };
}

/** The documentation panel and the hints while typing are inherited. */
export function completionProvider(assistedIn: (widget: Widget) => Assisted | undefined): KernelCompleterProvider {
  return Object.assign(new KernelCompleterProvider(), {
    identifier: 'CompletionProvider:pewter',
    // Above the kernel's provider, whose items then count as repeats.
    rank: 560,
    isApplicable: async ({ widget }: ICompletionContext) => assistedIn(widget) !== undefined,
    async fetch({ text, offset }: CompletionHandler.IRequest, { widget }: ICompletionContext) {
      const { start, end, matches } = await assistedIn(widget)!.complete(text, Text.charIndexToJsIndex(offset, text));
      return {
        start: Text.jsIndexToCharIndex(start, text),
        end: Text.jsIndexToCharIndex(end, text),
        items: matches.map(({ text, type, signature }): Item => ({
          label: text,
          insertText: text,
          type,
          alloySignature: signature,
        })),
      };
    },
  });
}
