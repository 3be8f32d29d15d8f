// A cell's error output, with its places as links and its fixes as buttons. The saved output stays plain text, so the
// fixes come from the editor's analysis of the cell as it is now, and one that no longer applies is not shown.
import type { IRenderMime, IRenderMimeRegistry } from '@jupyterlab/rendermime';
import type { CellDiagnostic } from '../../src/notebook/protocol.js';
import { renderMessage, type Fix } from './problems.js';

const TRACEBACK = 'application/vnd.jupyter.stderr';
const ERROR = 'application/vnd.jupyter.error';
const PEWTER_ERRORS = ['AlloyError', 'ExpectationFailed'];

/** Lab's own classes for the colours that syntax/excerpt.ts uses. */
const STYLES: Record<string, string> = {
  '1': 'ansi-bold',
  '1;31': 'ansi-red-intense-fg ansi-bold',
  '1;32': 'ansi-green-intense-fg ansi-bold',
  '1;33': 'ansi-yellow-intense-fg ansi-bold',
  '1;34': 'ansi-blue-intense-fg ansi-bold',
};

// eslint-disable-next-line no-control-regex
const COLOUR = /\x1b\[([\d;]*)m/g;

/** A place as the output gives it. */
export interface ShownPlace {
  /** Such as "cell 3" or "lib/parts.als". */
  readonly source: string;
  readonly line: number;
  readonly column: number;
  /** The excerpt of that line, which tells the cell even after cells have moved. */
  readonly text: string;
}

export interface ErrorActions {
  /** Undefined where the place cannot be opened. */
  linkTo(place: ShownPlace, output: HTMLElement): (() => void) | undefined;
  /** The error as the editor has it now, if it is still there. */
  current(place: ShownPlace, summary: string, output: HTMLElement): CellDiagnostic | undefined;
  applyFix(fix: Fix): void;
}

const plain = (line: string): string => line.replace(COLOUR, '');

function coloured(line: string): (Node | string)[] {
  const pieces = line.split(COLOUR);
  return pieces.flatMap((textContent, index) => {
    const className = STYLES[pieces[index - 1]];
    if (index % 2 === 1 || !textContent) return [];
    return className ? Object.assign(document.createElement('span'), { className, textContent }) : textContent;
  });
}

/** A sentence of the message, as the editor's tooltip shows it. */
function prose(line: string, isSummary: boolean): HTMLElement {
  const [, label = '', text] = /^ *(error: |warning: )?(.*)$/s.exec(plain(line))!;
  const element = renderMessage(text);
  element.classList.add(isSummary ? 'pw-error-summary' : 'pw-error-advice');
  element.prepend(Object.assign(document.createElement('span'), { className: STYLES['1;31'], textContent: label }));
  return element;
}

function button(className: string, textContent: string, onclick: () => void): HTMLButtonElement {
  return Object.assign(document.createElement('button'), { type: 'button', className, textContent, onclick });
}

function placeAt(lines: readonly string[], index: number): ShownPlace | undefined {
  const [, source, line, column] = /^ *--> (.+):(\d+):(\d+)$/.exec(plain(lines[index] ?? '')) ?? [];
  const text = /^ *\d+ \| ?(.*)$/.exec(plain(lines[index + 1] ?? ''))?.[1] ?? '';
  return source ? { source, line: Number(line), column: Number(column), text } : undefined;
}

/** The lines of one error: its summary, its excerpts and its advice. */
function drawError(lines: readonly string[], output: HTMLElement, actions: ErrorActions): (Node | string)[] {
  const first = placeAt(lines, 1);
  const summary = plain(lines[0]).replace(/^\w+: /, '');
  const currentFixes = (): readonly Fix[] => (first && actions.current(first, summary, output)?.fixes) ?? [];
  const fixes = currentFixes();
  const drawn = lines.flatMap((line, index): (Node | string)[] => {
    const place = placeAt(lines, index);
    const follow = place && actions.linkTo(place, output);
    if (fixes.length > 0 && /^ +fix: /.test(plain(line))) return [];
    if (!/^ *(-->|\d* ?\||\.\.\.$)/.test(plain(line))) return [prose(line, index === 0)];
    if (!place || !follow) return [...coloured(line), '\n'];
    const label = `${place.source}:${place.line}:${place.column}`;
    const link = Object.assign(button('pw-error-place', label, follow), { title: 'Go to this place' });
    return [...coloured(line.slice(0, -label.length)), link, '\n'];
  });
  if (fixes.length === 0) return drawn;
  const row = Object.assign(document.createElement('span'), { className: 'pw-error-fixes' });
  for (const { title } of fixes) {
    // The button may outlast this analysis, so it looks its fix up again.
    const apply = (): void => {
      const fix = currentFixes().find((each) => each.title === title);
      if (fix) actions.applyFix(fix);
    };
    row.append(button('pw-error-fix', title.replaceAll('`', ''), apply));
  }
  return [...drawn, row];
}

function draw(output: HTMLElement, traceback: readonly string[], actions: ErrorActions): void {
  const errors = traceback.join('\n').split(/\n\n/);
  const text = Object.assign(document.createElement('pre'), { className: 'pw-error' });
  text.append(
    ...errors.flatMap((error, index) => [index > 0 ? '\n' : '', ...drawError(error.split('\n'), output, actions)]),
  );
  // Drawing the same again would take the focus from a button, and end a selection.
  if (!output.firstChild?.isEqualNode(text)) output.replaceChildren(text);
}

function tracebackOf({ data }: IRenderMime.IMimeModel): readonly string[] | undefined {
  const { ename, traceback } = (data[ERROR] ?? {}) as { ename?: string; traceback?: unknown };
  return PEWTER_ERRORS.includes(ename ?? '') && Array.isArray(traceback) ? traceback.map(String) : undefined;
}

/** Takes over Pewter's errors in one notebook, and leaves all others to Lab. Gives a function that draws them again. */
export function drawErrors(registry: IRenderMimeRegistry, actions: ErrorActions): () => void {
  const stock = registry.getFactory(TRACEBACK);
  const shown = new Map<IRenderMime.IRenderer, readonly string[]>();
  const createRenderer = (options: IRenderMime.IRendererOptions): IRenderMime.IRenderer => {
    const renderer = stock!.createRenderer(options);
    const renderAsText = renderer.renderModel.bind(renderer);
    renderer.disposed.connect(() => shown.delete(renderer));
    renderer.renderModel = async (model) => {
      const traceback = tracebackOf(model);
      shown.delete(renderer);
      if (!traceback) return renderAsText(model);
      shown.set(renderer, traceback);
      draw(renderer.node, traceback, actions);
    };
    return renderer;
  };
  if (stock) registry.addFactory({ safe: true, mimeTypes: [TRACEBACK], createRenderer }, registry.getRank(TRACEBACK));
  return () => shown.forEach((traceback, { node }) => draw(node, traceback, actions));
}
