// The cells of a page.
import { isMagic } from '../../notebook/document/cell.js';
import type { ResolvedSegment } from '../../notebook/document/context.js';
import type { NotebookCell, NotebookOutput } from '../../notebook/document/ipynb.js';
import { predictionOf, revealsPrediction } from '../../notebook/lesson.js';
import { VALUE_MIME } from '../../notebook/protocol.js';
import { declares } from '../../notebook/queries/reference.js';
import { textOf } from '../../syntax/source.js';
import { highlight, highlightCell, type Anchors } from './highlight.js';
import { escape, folded } from './html.js';
import { outputHtml, resultIn } from './outputs.js';
import type { Prose } from './prose.js';
import { isSolution, visibilityOf, type Visibility } from './tags.js';

interface Body {
  /** As they are read, with their outputs. */
  readonly cells: readonly NotebookCell[];
  readonly segments: ReadonlyMap<string, readonly ResolvedSegment[]>;
  readonly prose: Prose;
  readonly live: boolean;
}

export async function bodyHtml(body: Body): Promise<string> {
  const anchors = anchorsOf(body.cells);
  const sections: string[] = [];
  /** The solutions in a row, which share one fold. */
  let solutions: string[] = [];
  const endSolutions = (): void => {
    if (solutions.length > 0) sections.push(folded('Solution', solutions.join('\n'), 'solution'));
    solutions = [];
  };
  let predicted: string | undefined;
  for (const cell of body.cells) {
    if (cell.type === 'raw' || cell.source.trim() === '') continue;
    // Feedback on a folded solution would read as feedback on the stub above it.
    const shown = marksSolution(cell, body) ? { ...cell, outputs: [] } : cell;
    const visibility = visibilityOf(cell, 'cell');
    if (visibility === 'removed') continue;
    const html = cell.type === 'code' ? await codeHtml(shown, body, anchors) : proseHtml(cell, body);
    if (isSolution(cell)) {
      solutions.push(html);
    } else {
      endSolutions();
      const section = framed(visibility, 'More', html);
      const reveals = revealsPrediction(cell) && predicted;
      sections.push(reveals ? `<div data-reveals="${escape(reveals)}">${section}</div>` : section);
      if (predictionOf(cell)) predicted = cell.id;
    }
  }
  endSolutions();
  return sections.filter((html) => html !== '').join('\n');
}

function marksSolution(cell: NotebookCell, { cells, segments }: Body): boolean {
  const resolved = segments.get(cell.id)?.at(-1);
  if (!resolved || !isMagic(resolved.segment, '%%exercise')) return false;
  const [name] = textOf(resolved.segment.argument).split(/\s/);
  const answer = resolved.effect.context.parts.find((part) => declares(part, name));
  return cells.some((each) => each.id === answer?.span.source.cellId && isSolution(each));
}

function framed(visibility: Visibility, summary: string, html: string): string {
  if (visibility === 'removed' || html === '') return '';
  return visibility === 'folded' ? folded(summary, html) : html;
}

function proseHtml(cell: NotebookCell, { prose }: Body): string {
  const visibility = visibilityOf(cell, 'input');
  if (visibility === 'removed') return '';
  const listed = !isSolution(cell) && visibilityOf(cell, 'cell') === 'shown' && visibility === 'shown';
  return framed(visibility, 'More', `<div class="prose">${prose.render(cell, listed)}</div>`);
}

function anchorsOf(cells: readonly NotebookCell[]): Anchors {
  const shown = cells.filter(
    (cell) => visibilityOf(cell, 'cell') !== 'removed' && visibilityOf(cell, 'input') !== 'removed',
  );
  const ids = new Set(shown.map(({ id }) => id));
  // A heading's id never has a colon.
  return ({ source, start }) => (ids.has(source.cellId ?? '') ? `${source.cellId}:${start}` : undefined);
}

async function codeHtml(cell: NotebookCell, { segments: all, live }: Body, anchors: Anchors): Promise<string> {
  const segments = all.get(cell.id) ?? [];
  const exercise = segments.map(({ segment }) => segment).find((each) => isMagic(each, '%%exercise'));
  const code = segments.length > 0 ? highlightCell(segments, anchors, exercise?.span.start) : highlight(cell.source);
  const label = segments[0]?.cell.source.name ?? '';
  const listing = code && `<pre class="code"><code>${code}</code></pre>`;
  const task = exercise?.kind === 'magic' ? exerciseHtml(textOf(exercise.argument)) : '';
  const number = `<span class="number" title="${label}">${label.replace('cell ', '')}</span>`;
  const input = `<div class="input">${number}${listing}${task}</div>`;

  const outputs: string[] = [];
  for (const output of cell.outputs) if (!restatesInput(output)) outputs.push(await outputHtml(output));
  const basis = live
    ? cell.outputs.map((each) => 'data' in each && each.data[VALUE_MIME]).findLast(Boolean)
    : undefined;
  const output =
    live || outputs.length > 0
      ? `<div class="outputs"${attribute('basis', basis && JSON.stringify(basis))}>${outputs.join('\n')}</div>`
      : '';
  const html =
    framed(visibilityOf(cell, 'input'), 'Code', input) + framed(visibilityOf(cell, 'output'), 'Output', output);
  return html && `<section class="cell" data-cell="${escape(cell.id)}"${predictionAttributes(cell)}>${html}</section>`;
}

const attribute = (name: string, value: unknown): string =>
  value === undefined || value === null ? '' : ` data-${name}="${escape(String(value))}"`;

/** What to ask the reader, and what to compare the answer with. */
function predictionAttributes(cell: NotebookCell): string {
  const kind = predictionOf(cell);
  if (!kind) return '';
  const result = cell.outputs.map(resultIn).findLast(Boolean);
  const last = cell.outputs.at(-1);
  const value = last?.output_type === 'execute_result' ? last.data['text/plain'] : undefined;
  return attribute('predict', kind) + attribute('verdict', result?.satisfiable) + attribute('value', value);
}

/** The reference itself is never shown. */
function exerciseHtml(heading: string): string {
  const [, name, rest] = /^(\S*)\s*([^]*)$/.exec(heading)!;
  const scope = rest.replace(/\s*\bexpect\s+\d+$/, '');
  const within = scope && `, <code>${escape(scope)}</code>`;
  return `<p class="exercise"><strong>Exercise</strong> <code>${escape(name)}</code> is checked against a reference${within}.</p>`;
}

/** In print, the line "Declared sig A" under `sig A {}` says nothing new. One that tells of a replacement does. */
function restatesInput(output: NotebookOutput): boolean {
  const text = 'data' in output ? String(output.data['text/plain']) : '';
  return /^(?:Declared |Set the theme )/.test(text) && !text.includes(' Replaces ');
}
