import {
  leadingExcerpt,
  type Excerpt,
  type ResultExplanation,
  type ResultLine,
  type Theme,
} from '../../../src/view/index.js';
import { button } from '../controls.js';
import { html, prose, type Child } from '../dom.js';
import { Explorer, type ExplorerHost } from '../explorer/explorer.js';
import type { Subject } from '../explorer/subject.js';
import type { Selection } from '../selection.js';

/** What a line can point into. */
interface Stage {
  hover(selection: Selection | undefined): void;
  highlight(selection: Selection | undefined, state: number | undefined): void;
}

interface ExplanationHost extends Pick<ExplorerHost, 'layOut' | 'say' | 'fail'> {
  /** The result's own picture, where it has one. */
  readonly stage: Stage | undefined;
  readonly theme: Theme;
  readonly reveal: ((excerpt: Excerpt) => void) | undefined;
}

/** One explanation: its summary, and folded under it the source, the lines and the example. */
export class ExplanationView {
  readonly element: HTMLElement;
  private readonly example?: Example;
  private readonly lines: { readonly button: HTMLElement; readonly selection: Selection }[] = [];

  constructor(
    explanation: ResultExplanation,
    private readonly host: ExplanationHost,
  ) {
    const { severity, summary, steps, example } = explanation;
    const excerpt = leadingExcerpt(explanation);
    this.example = example && new Example(example, host, (selection) => this.markLine(selection));
    const stage = host.stage ?? this.example;
    this.element = html(
      'details',
      { class: 'pv-explanation', 'data-severity': severity, open: steps.length > 0 || example !== undefined },
      html('summary', {}, severity === 'warning' && html('strong', {}, 'Warning: '), ...prose(summary)),
      excerpt && this.source(excerpt),
      steps.length > 0 && html('ol', { class: 'pv-steps' }, ...steps.map((line) => this.line(line, stage))),
      this.example?.element,
    );
  }

  /** Marks the line whose tuples are highlighted, if any. */
  markLine(selection: Selection | undefined): void {
    for (const line of this.lines) line.button.setAttribute('aria-pressed', String(line.selection === selection));
  }

  dispose(): void {
    this.example?.dispose();
  }

  private line({ text, depth = 0, excerpt, state, tuples = [] }: ResultLine, stage: Stage | undefined): HTMLElement {
    const points = stage && (tuples.length > 0 || state !== undefined);
    const item = html(
      'li',
      {},
      points ? this.pointer(prose(text), { tuples }, state, stage) : html('p', {}, ...prose(text)),
      excerpt && this.source(excerpt),
    );
    item.style.setProperty('--pv-depth', String(Math.min(depth, 6)));
    return item;
  }

  private pointer(text: Child[], selection: Selection, state: number | undefined, stage: Stage): HTMLElement {
    const press = (): void => {
      if (element.getAttribute('aria-pressed') === 'true') stage.highlight(undefined, undefined);
      else stage.highlight(selection, state);
    };
    const attributes = { class: 'pv-step', 'aria-pressed': false, title: 'Show this in the picture' };
    const element = button(attributes, press, html('span', {}, ...text));
    element.addEventListener('pointerenter', (event) => event.pointerType !== 'touch' && stage.hover(selection));
    element.addEventListener('pointerleave', () => stage.hover(undefined));
    this.lines.push({ button: element, selection });
    return element;
  }

  private source(excerpt: Excerpt): Child {
    const { source, line, text, start, end, cellId } = excerpt;
    const { reveal } = this.host;
    const place = `${source}, line ${line}`;
    const indent = Math.min(start, text.length - text.trimStart().length);
    const from = text.includes('\n') ? 0 : indent;
    return (
      text.trim() !== '' &&
      html(
        'div',
        { class: 'pv-excerpt' },
        html('pre', {}, text.slice(from, start), html('mark', {}, text.slice(start, end)), text.slice(end)),
        reveal && cellId !== undefined
          ? button({ class: 'pv-place', title: 'Go to the source' }, () => reveal(excerpt), place)
          : html('span', { class: 'pv-place' }, place),
      )
    );
  }
}

/** A near miss, or what a larger scope allows. It is no instance of the command, so nothing done to it is saved. */
class Example implements Stage {
  readonly element: HTMLElement;
  private readonly explorer: Explorer;
  private subject: Subject;

  constructor(
    { caption, instance, step }: NonNullable<ResultExplanation['example']>,
    { layOut, say, fail, theme }: ExplanationHost,
    onSelect: ExplorerHost['onSelect'],
  ) {
    this.subject = {
      instance,
      step,
      theme: { ...theme, view: undefined },
      frame: { state: 0, projection: {} },
      name: 'example',
    };
    this.explorer = new Explorer({
      layOut,
      say,
      fail,
      onSelect,
      setTheme: (changed) => this.change({ theme: changed }),
      setFrame: (frame) => this.change({ frame }),
    });
    this.element = html(
      'div',
      { class: 'pv-example', role: 'group', 'aria-label': 'Example' },
      html('div', { class: 'pv-head' }, html('p', { class: 'pv-title' }, ...prose(caption)), this.explorer.tools),
      this.explorer.element,
    );
    this.explorer.show(this.subject);
  }

  hover(selection: Selection | undefined): void {
    this.explorer.hover(selection);
  }

  highlight(selection: Selection | undefined, state: number | undefined): void {
    const { instance, frame } = this.subject;
    if (state !== undefined && state < (instance.trace?.length ?? 0)) this.change({ frame: { ...frame, state } });
    this.explorer.select(selection);
  }

  dispose(): void {
    this.explorer.dispose();
  }

  private change(change: Partial<Subject>): void {
    this.subject = { ...this.subject, ...change };
    this.explorer.show(this.subject);
  }
}
