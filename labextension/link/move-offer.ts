// The output which says that a command does not see a fact below it, with a button that moves the command there.
import { CodeCell } from '@jupyterlab/cells';
import type { NotebookPanel } from '@jupyterlab/notebook';
import type { IRenderMime } from '@jupyterlab/rendermime';
import { Widget } from '@lumino/widgets';
import { MOVE_OFFER_MIME, type MoveOffer } from '../../src/notebook/protocol.js';
import type { Notebooks } from './notebooks.js';

type Run = (panel: NotebookPanel, cell: CodeCell) => void;

export class MoveOfferRenderer extends Widget implements IRenderMime.IRenderer {
  constructor(
    private readonly notebooks: Notebooks,
    private readonly run: Run,
  ) {
    super();
  }

  async renderModel(output: IRenderMime.IMimeModel): Promise<void> {
    const offer = output.data[MOVE_OFFER_MIME] as unknown as MoveOffer;
    this.node.replaceChildren(offerBanner(offer, () => this.notebooks.placeOf(output)?.panel, this.run));
  }
}

/** Shows an offer that came through the comm, until the cell runs again or is moved. */
export function showOffer(panel: NotebookPanel, offer: MoveOffer, run: Run): void {
  const cell = panel.content.widgets.find(({ model }) => model.id === offer.cellId);
  if (!(cell instanceof CodeCell)) return;
  const banner = offerBanner(offer, () => panel, run);
  banner.classList.add('pw-above-outputs');
  cell.node.querySelector('.jp-Cell-outputWrapper')?.before(banner);
  const { outputs } = cell.model;
  const remove = (): void => {
    if (outputs.length > 0) return;
    banner.remove();
    outputs.changed.disconnect(remove);
  };
  outputs.changed.connect(remove);
}

/** A saved offer may be damaged. */
function offerBanner(offer: MoveOffer, panelOf: () => NotebookPanel | undefined, run: Run): HTMLElement {
  const text = document.createElement('span');
  text.textContent = String(offer?.message);
  const button = document.createElement('button');
  button.textContent = `Move the command below ${String(offer?.below)}`;
  button.addEventListener('click', () => {
    const panel = panelOf();
    const moved = panel && moveCommands(panel, offer);
    if (moved) return run(panel, moved);
    text.textContent = 'The notebook has changed since this message. Run the cell again.';
    button.remove();
  });
  const banner = document.createElement('div');
  banner.className = 'pw-banner';
  banner.role = 'status';
  banner.append(text, button);
  return banner;
}

/** Declarations stay where they are, since the fact may need them. Gives the cell that now has the commands. */
function moveCommands({ content: notebook }: NotebookPanel, offer: MoveOffer): CodeCell | undefined {
  const indexOf = (id: string): number => notebook.widgets.findIndex(({ model }) => model.id === id);
  const [from, below] = [indexOf(offer.cellId), indexOf(offer.belowId)];
  const cell = notebook.widgets[from];
  if (!(cell instanceof CodeCell) || below <= from || !notebook.model) return undefined;
  const source = cell.model.sharedModel.getSource();
  if (source.length !== offer.length) return undefined;
  const rest = offer.commands.reduceRight((text, [start, end]) => text.slice(0, start) + text.slice(end), source);
  if (rest.replace(/(\/\/|--).*/g, '').trim() === '') {
    notebook.moveCell(from, below);
    notebook.activeCellIndex = below;
  } else {
    const commands = offer.commands.map(([start, end]) => source.slice(start, end)).join('\n');
    notebook.model.sharedModel.insertCell(below + 1, {
      cell_type: 'code',
      source: commands,
      metadata: { trusted: true },
    });
    cell.model.sharedModel.setSource(rest.trimEnd());
    cell.model.outputs.clear();
    notebook.activeCellIndex = below + 1;
  }
  return notebook.activeCell instanceof CodeCell ? notebook.activeCell : undefined;
}
