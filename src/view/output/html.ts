// Results as HTML with no script, style sheet or inline SVG, all of which notebook hosts remove.
import { element, prose, serialise, type Child, type Element } from '../draw/element.js';
import { planOf } from '../plan/plan.js';
import { leadingExcerpt, type Excerpt, type Result, type ResultExplanation } from '../result/result.js';
import type { Theme } from '../theme/theme.js';
import { storyOf, type Traced } from '../trace/story.js';
import { barStyle, STYLE, TONES } from './html-style.js';
import { stepTableHtml, tablesHtml } from './html-tables.js';
import { chartPicture, pictureOf } from './picture.js';
import { DEEPEST_STEP } from './text.js';
import { commandText, failureText, scopesText, smallestText, traceText, verdictOf } from './verdict.js';

interface HtmlOptions {
  /** Graphs are `svg` elements that follow the page's `color-scheme`, and not images. For pages that no host sanitizes. */
  readonly inline?: boolean;
}

export async function resultHtml(result: Result, options: HtmlOptions = {}): Promise<string> {
  return (await renderResult(result, options)).html;
}

/** The HTML, and the picture that leads it. */
export async function renderResult(result: Result, options: HtmlOptions): Promise<{ html: string; svg?: Element }> {
  const { instance, theme } = result;
  const main = instance && (await instanceHtml({ ...result, instance }, options));
  const explanations: Element[] = [];
  for (const explanation of result.explanations) explanations.push(await explanationHtml(explanation, theme, options));
  const notices = result.notices.map((notice) =>
    element('div', { class: 'pw-notice', style: barStyle(TONES.warning) }, prose(notice)),
  );
  const root = element(
    'div',
    { class: 'pw-result' },
    headerHtml(result),
    notices,
    main?.graph,
    explanations,
    main?.tables,
  );
  return { html: serialise(root), svg: main?.svg };
}

function headerHtml(result: Result): Element {
  const { text, tone } = verdictOf(result);
  const [command, scopes, smallest] = [commandText(result), scopesText(result), smallestText(result)];
  const trace = result.instance?.trace;
  return element(
    'div',
    { class: `pw-verdict pw-${tone}`, style: barStyle(TONES[tone]) },
    element('div', {}, element('strong', {}, prose(text)), command && [' · ', element('code', {}, command)]),
    scopes && element('div', { style: STYLE.quiet }, `Scopes: ${scopes}.`, smallest && ` ${smallest}`),
    trace &&
      element(
        'div',
        { style: STYLE.quiet },
        traceText(trace),
        result.failsAt !== undefined && ` ${failureText(result.failsAt)}`,
      ),
  );
}

/** The chosen view of a trace comes first, and the others are folded under it. */
async function instanceHtml(
  traced: Traced,
  { inline }: HtmlOptions,
): Promise<{ svg?: Element; graph: Child[]; tables: Element }> {
  const { instance, theme } = traced;
  const scheme = inline ? 'auto' : 'light';
  const plan = planOf(instance, theme);
  const story = storyOf(traced);
  const { svg, notes, width } = await pictureOf(traced, scheme);
  const graph = svg ? [pictureHtml(svg, inline)] : notes.map((it) => element('div', { style: STYLE.quiet }, prose(it)));
  // A picture that is projected over something besides time has frames that the step table does not.
  const hasSteps = !!story && story.length > 1 && plan.axes.every(({ sig }) => sig === story.over);
  const tables = tablesHtml(plan, !!svg, hasSteps, !inline);
  if (!story || story.length < 2) return { svg, graph, tables };

  const steps = stepTableHtml(story);
  const chart = chartPicture(story, scheme);
  const folded = (title: string, content: Child[], open = false): Element =>
    element('details', { open: open ? '' : undefined }, element('summary', { style: STYLE.quiet }, title), content);
  const isChartFirst = !!chart && theme.view === 'chart';
  const isTableFirst = !isChartFirst && (!svg || (theme.view ? theme.view === 'table' : story.prefersTable(width)));
  const isGraphFirst = !isChartFirst && !isTableFirst;
  const views = [
    isChartFirst && pictureHtml(chart, inline),
    isTableFirst && steps,
    ...(isGraphFirst || !svg ? graph : [folded('Pictures of the states', graph)]),
    !isTableFirst && folded('Step table', [steps], isGraphFirst && !inline),
    chart && !isChartFirst && folded('Sequence chart', [pictureHtml(chart, inline)]),
  ];
  return { svg: isChartFirst ? chart : svg, graph: views, tables };
}

export function pictureHtml(svg: Element, inline = false): Element {
  const { width, 'aria-label': alt } = svg.attributes;
  const shown = inline
    ? element('svg', { ...svg.attributes, style: STYLE.image }, svg.children)
    : element('img', { src: `data:image/svg+xml;base64,${base64(serialise(svg))}`, alt, width, style: STYLE.image });
  return element('div', { class: 'pw-picture', style: STYLE.picture }, shown);
}

function base64(text: string): string {
  return btoa(
    text.replace(/[^\0-~]+/g, (wide) =>
      Array.from(new TextEncoder().encode(wide), (byte) => String.fromCharCode(byte)).join(''),
    ),
  );
}

async function explanationHtml(explanation: ResultExplanation, theme: Theme, options: HtmlOptions): Promise<Element> {
  const { severity, summary, steps, example } = explanation;
  const excerpt = leadingExcerpt(explanation);
  const shown = example && (await instanceHtml({ ...example, theme: { ...theme, view: undefined } }, options));
  const items = steps.map((step) => {
    const style = step.depth ? `margin-left:${18 * Math.min(step.depth, DEEPEST_STEP)}px` : undefined;
    return element('li', { style }, prose(step.text), step.excerpt && excerptHtml(step.excerpt));
  });
  return element(
    'div',
    { class: `pw-explanation pw-${severity}`, style: barStyle(TONES[severity]) },
    element('div', {}, severity === 'warning' && element('strong', {}, 'Warning: '), prose(summary)),
    excerpt && excerptHtml(excerpt),
    items.length > 0 && element('ul', { style: 'margin:4px 0' }, items),
    example && element('div', {}, prose(example.caption)),
    shown?.graph,
    !shown?.svg && shown?.tables,
  );
}

function excerptHtml({ source, line, text, start, end }: Excerpt): Element {
  return element(
    'pre',
    { style: STYLE.code },
    element('span', { style: STYLE.quiet }, `${source}, line ${line}${text.includes('\n') ? '\n' : '   '}`),
    text.includes('\n') ? text.slice(0, start) : text.slice(0, start).trimStart(),
    element('span', { style: STYLE.marked }, text.slice(start, end)),
    text.slice(end),
  );
}
