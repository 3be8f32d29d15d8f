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
  readonly signature?: string;
}

/** Lab uses the first provider's renderer for every language, so other items must look as they always do. */
class SignatureRenderer extends Completer.Renderer {
  override createCompletionItemNode(item: Item, orderedTypes: string[]): HTMLLIElement {
    const node = super.createCompletionItemNode(item, orderedTypes);
    const label = node.querySelector('.jp-Completer-typeExtended');
    if (item.signature && label) {
      label.textContent = node.title = item.signature;
      label.classList.add('pw-signature');
    }
    return node;
  }

  override itemWidthHeuristic(item: Item): number {
    return super.itemWidthHeuristic({ ...item, type: item.signature ?? item.type });
  }
}

/** The documentation panel and the hints while typing are inherited. */
export function completionProvider(assistedIn: (widget: Widget) => Assisted | undefined): KernelCompleterProvider {
  return Object.assign(new KernelCompleterProvider(), {
    identifier: 'CompletionProvider:pewter',
    // Above the kernel's provider, whose items then count as repeats.
    rank: 560,
    renderer: new SignatureRenderer(),
    isApplicable: async ({ widget }: ICompletionContext) => assistedIn(widget) !== undefined,
    async fetch({ text, offset }: CompletionHandler.IRequest, { widget }: ICompletionContext) {
      const { start, end, matches } = await assistedIn(widget)!.complete(text, Text.charIndexToJsIndex(offset, text));
      return {
        start: Text.jsIndexToCharIndex(start, text),
        end: Text.jsIndexToCharIndex(end, text),
        items: matches.map(({ text, type, signature }): Item => ({ label: text, insertText: text, type, signature })),
      };
    },
  });
}
