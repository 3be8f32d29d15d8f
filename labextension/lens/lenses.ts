// A button over each command of an .als file, which runs it and shows the result beside the text.
import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView, WidgetType, type DecorationSet } from '@codemirror/view';
import { parse } from '../../src/syntax/parser.js';
import { viewOf } from '../editor/assisted.js';
import { TYPING_PAUSE_MS } from '../editor/problems.js';
import { html } from '../viewer/dom.js';
import type { FileSurroundings, ResultPanel } from './panel.js';

const STYLE = EditorView.baseTheme({
  '.pw-lens': { paddingLeft: '6px' },
  '.pw-lens button': {
    padding: '0',
    border: '0',
    background: 'none',
    color: 'var(--jp-content-link-color)',
    font: 'var(--jp-ui-font-size1) var(--jp-ui-font-family)',
    cursor: 'pointer',
  },
});

class Lens extends WidgetType {
  constructor(
    private readonly title: string,
    private readonly index: number,
    private readonly run: (index: number) => void,
  ) {
    super();
  }

  override eq({ title, index }: Lens): boolean {
    return title === this.title && index === this.index;
  }

  toDOM(): HTMLElement {
    const button = html('button', { type: 'button' }, this.title);
    button.addEventListener('click', () => this.run(this.index));
    return html('div', { class: 'pw-lens' }, button);
  }
}

const setLenses = StateEffect.define<DecorationSet>();

const lenses = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { changes, effects }) => effects.find((effect) => effect.is(setLenses))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export function addLenses(surroundings: FileSurroundings): void {
  const { widget, editor } = surroundings;
  const view = viewOf(editor);
  let panel: ResultPanel | undefined;
  let timer: number | undefined;
  const run = async (index: number): Promise<void> => {
    // The solver comes with this module.
    const { ResultPanel } = await import('./panel.js');
    if (!panel || panel.isDisposed) panel = new ResultPanel(surroundings);
    await panel.run({ index });
  };
  const place = (): void => {
    const { doc } = view.state;
    const { paragraphs } = parse({ name: 'model.als', text: doc.toString() });
    // A chain `run a => run b` counts as one command.
    const commands = paragraphs.filter((each) => each.kind === 'command').filter(({ followsUp }) => !followsUp);
    const placed = commands.map(({ verb, span }, index) => {
      const lens = new Lens(verb === 'run' ? 'Run' : 'Check', index, run);
      return Decoration.widget({ widget: lens, block: true, side: -1 }).range(doc.lineAt(span.start).from);
    });
    view.dispatch({ effects: setLenses.of(Decoration.set(placed, true)) });
  };
  const onEdit = EditorView.updateListener.of(({ docChanged }) => {
    if (!docChanged) return;
    clearTimeout(timer);
    timer = window.setTimeout(() => {
      place();
      panel?.sync();
    }, TYPING_PAUSE_MS);
  });
  editor.injectExtension([lenses, STYLE, onEdit]);
  place();
  widget.disposed.connect(() => {
    clearTimeout(timer);
    panel?.dispose();
  });
}
