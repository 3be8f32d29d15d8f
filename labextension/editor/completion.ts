// Completions with their types beside them, which Lab's own provider drops from the kernel's reply.
import {
  Completer,
  ContextCompleterProvider,
  KernelCompleterProvider,
  type CompletionHandler,
  type ICompletionContext,
} from '@jupyterlab/completer';
import type { Widget } from '@lumino/widgets';
import { toCodePoints } from '../../kernel/offsets.js';
import { viewOf, type Assisted } from './assisted.js';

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

/**
 * Lab's own providers, of the kernel's names and the cell's words, add nothing to ours. Before Lab 4.7 their offsets are
 * wrong after an emoji, and Lab would merge those with ours.
 */
export function silenceStockProviders(assistedIn: (widget: Widget) => Assisted | undefined): void {
  for (const provider of [KernelCompleterProvider.prototype, ContextCompleterProvider.prototype]) {
    const { isApplicable } = provider;
    provider.isApplicable = async function (context) {
      return assistedIn(context.widget) === undefined && isApplicable.call(this, context);
    };
  }
}

/** The documentation panel and the hints while typing are inherited. */
export function completionProvider(assistedIn: (widget: Widget) => Assisted | undefined): KernelCompleterProvider {
  return Object.assign(new KernelCompleterProvider(), {
    identifier: 'CompletionProvider:pewter',
    isApplicable: async ({ widget }: ICompletionContext) => assistedIn(widget) !== undefined,
    async fetch({ text, offset }: CompletionHandler.IRequest, { widget }: ICompletionContext) {
      const assisted = assistedIn(widget)!;
      const cursor = viewOf(assisted.editor).state.selection.main.head;
      const { start, end, matches } = await assisted.complete(text, cursor);
      // Some releases of Lab count code points, and others UTF-16 units. The offset of the cursor tells which.
      const forLab = (units: number): number => (offset === cursor ? units : toCodePoints(text, units));
      return {
        start: forLab(start),
        end: forLab(end),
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
