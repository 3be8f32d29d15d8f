// Extends VS Code's renderer of Markdown cells, to hide a `reveal` cell until its prediction is made. Folding the cell
// would not do, since a folded cell shows its first line.
import type { MarkdownIt } from 'markdown-it';
import type { RendererContext } from 'vscode-notebook-renderer';
import { revealsPrediction } from '../../src/notebook/lesson.js';
import { isObject, stringsIn } from '../../src/util/json.js';
import type { ToMarkdown } from '../messages.js';

interface MarkdownRenderer {
  extendMarkdownIt(extend: (markdown: MarkdownIt) => void): void;
}

/** The form that nbformat allows, which is also safe in the name of a CSS variable. */
const CELL_ID = /^[\w-]{1,64}$/;

export async function activate({
  postMessage,
  onDidReceiveMessage,
  getRenderer,
}: RendererContext<void>): Promise<void> {
  if (!postMessage || !onDidReceiveMessage) return;
  // Each cell is in a shadow root, which variables reach and rules do not.
  const variables = document.head.appendChild(document.createElement('style'));
  onDidReceiveMessage(({ revealed }: ToMarkdown) => {
    const shown = revealed
      .filter((id) => CELL_ID.test(id))
      .map((id) => `--pw-text-${id}: block; --pw-note-${id}: none;`);
    variables.textContent = `:root { ${shown.join(' ')} }`;
  });

  const renderer = (await getRenderer('vscode.markdown-it-renderer')) as MarkdownRenderer | undefined;
  renderer?.extendMarkdownIt((markdown) => {
    const render = markdown.render.bind(markdown);
    markdown.render = (source, env) => {
      const text = render(source, env);
      const { id, metadata } = (env?.outputItem as { metadata?: Record<string, unknown> } | undefined)?.metadata ?? {};
      const tags = isObject(metadata) ? stringsIn(metadata.tags) : [];
      if (typeof id !== 'string' || !CELL_ID.test(id) || !revealsPrediction({ type: 'markdown', source, tags }))
        return text;
      postMessage({});
      const note = 'This text is hidden until you have made your prediction above.';
      return `<p style="display: var(--pw-note-${id}, block); opacity: 0.7"><em>${note}</em></p>
        <div style="display: var(--pw-text-${id}, none)">${text}</div>`;
    };
  });
}
