// A page of feedback for each student, and one for the teacher. They have no script, and fetch nothing.
import type { ExerciseCell } from '../notebook/queries/reference.js';
import { escape } from '../publish/page/html.js';
import { renderDiagnostic } from '../syntax/excerpt.js';
import { textOf } from '../syntax/source.js';
import { plural } from '../util/wording.js';
import { prose, serialise } from '../view/draw/element.js';
import { mostPoints, sum, totalOf, type Mark, type MarkedClass, type MarkedExercise } from './marks.js';

type Tone = 'good' | 'bad' | 'blank' | 'fault';

const VERDICTS: Record<Mark['verdict'], readonly [words: string, tone: Tone]> = {
  right: ['Right', 'good'],
  'too-weak': ['Too weak', 'bad'],
  'too-strong': ['Too strong', 'bad'],
  wrong: ['Wrong', 'bad'],
  'syntax-error': ['Does not parse', 'fault'],
  error: ['Has an error', 'fault'],
  timeout: ['Timed out', 'fault'],
  unreadable: ['Unreadable', 'fault'],
  'not-attempted': ['Not attempted', 'blank'],
  missing: ['Missing', 'blank'],
};

const TONES: Record<Tone, string> = { good: 'Right', bad: 'Wrong', fault: 'Could not be checked', blank: 'No answer' };
const OTHER_WORDINGS_SHOWN = 5;

const STYLE = `
body { font: 16px/1.5 system-ui, sans-serif; color: #1d2330; background: #fff; max-width: 54rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.6rem; margin: 0; overflow-wrap: anywhere } h2 { font-size: 1.2rem; margin: 0 } h3 { font-size: 1rem; margin: 0 }
a { color: #1a56b0 } .quiet { color: #5b6472 } p { margin: .5rem 0 }
code, pre { font-size: .875em; font-family: ui-monospace, Menlo, Consolas, monospace }
pre.code { background: #f4f5f7; border-radius: 4px; padding: .6rem .8rem; margin: .5rem 0; white-space: pre-wrap; overflow-wrap: anywhere }
section { border-top: 1px solid #d8dce3; margin-top: 1.75rem; padding-top: 1rem }
header { display: flex; flex-wrap: wrap; gap: .75rem; align-items: baseline } header .quiet { margin-left: auto }
.scroll { overflow-x: auto } table.marks { border-collapse: collapse; margin: 1rem 0; font-variant-numeric: tabular-nums }
.marks th, .marks td { text-align: left; padding: .25rem 1.25rem .25rem 0; border-bottom: 1px solid #e7e9ee; white-space: nowrap }
.marks .number { text-align: right }
.badge { border-radius: 4px; padding: .1rem .5rem; font-size: .875rem; font-weight: 600; white-space: nowrap }
.good { background: #d9f2e1; color: #14602f } .bad { background: #fde0de; color: #9c1c14 }
.fault { background: #fdeec9; color: #714d00 } .blank { background: #e7e9ee; color: #444c59 }
.bar { display: flex; width: 14rem; height: .9rem; border-radius: 3px; overflow: hidden }
.bar .good { background: #2e9e5b } .bar .bad { background: #d9534f } .bar .fault { background: #e8b339 } .bar .blank { background: #c3c8d1 }
.instance { margin: 1rem 0; overflow-x: auto } .instance img { max-width: 100% }
.hint { border-left: 3px solid #d99a00; padding-left: .75rem } .group { margin: 1.25rem 0 }
summary { cursor: pointer; color: #1a56b0 } details { margin: .35rem 0 } details details, details > p { margin-left: 1rem }
@media print { section, .instance { break-inside: avoid } }`;

function page(title: string, subject: string, body: readonly string[]): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="generator" content="Pewter">
<title>${escape(`${subject} · ${title}`)}</title>
<style>${STYLE}</style>
</head>
<body>
<p class="quiet">${escape(title)}</p>
<h1>${escape(subject)}</h1>
${body.filter(Boolean).join('\n')}
</body>
</html>
`;
}

const sentence = (text: string): string =>
  prose(text)
    .map((part) => (part ? serialise(part) : ''))
    .join('');
const code = (text: string): string => text && `<pre class="code">${escape(text)}</pre>`;
const folded = (summary: string, content: string): string =>
  content && `<details><summary>${summary}</summary>${content}</details>`;

/** A function is not weak or strong. */
const OF_FUNCTIONS: Partial<Record<Mark['verdict'], string>> = { 'too-weak': 'Too much', 'too-strong': 'Too little' };

/** With `points`, the verdict is only its tooltip. */
function badge({ kind }: ExerciseCell, verdict: Mark['verdict'], points?: number): string {
  const [usual, tone] = VERDICTS[verdict];
  const words = (kind === 'fun' && OF_FUNCTIONS[verdict]) || usual;
  return `<span class="badge ${tone}"${points === undefined ? '' : ` title="${words}"`}>${points ?? words}</span>`;
}

/** Numbers are set to the right. */
function table(head: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const cell = (tag: string, content: string | number, at: number): string =>
    `<${tag}${typeof rows[0]?.[at] === 'number' ? ' class="number"' : ''}>${content}</${tag}>`;
  const row = (tag: string, cells: readonly (string | number)[]): string =>
    `<tr>${cells.map((each, at) => cell(tag, each, at)).join('')}</tr>`;
  return `<div class="scroll"><table class="marks"><thead>${row('th', head)}</thead><tbody>${rows.map((cells) => row('td', cells)).join('\n')}</tbody></table></div>`;
}

function reasons({ verdict, message, details, instances }: Mark): string {
  // The badge, or the headline of an instance, already says it.
  if (verdict === 'not-attempted' || (details.length === 0 && instances.length > 0)) return '';
  if (details.length < 2) return `<p>${sentence([message, ...details].join(' '))}</p>`;
  return `<p>${sentence(message)}</p><ul>${details.map((each) => `<li>${sentence(each)}</li>`).join('')}</ul>`;
}

function instancesOf({ instances }: Mark): string {
  return instances.map(({ html }) => `<div class="instance">${html}</div>`).join('');
}

function hintOf({ teachersHint }: Mark): string {
  return teachersHint ? `<p class="hint"><strong>Hint from the teacher:</strong> ${sentence(teachersHint)}</p>` : '';
}

/** It never shows a reference, or another student's work. */
export function feedbackPage(marked: MarkedClass, student: number, title: string): string {
  const { student: name, file, fault } = marked.submissions[student];
  const rows = marked.exercises.map(({ title, cell, marks }, at) => [
    `<a href="#exercise-${at + 1}"><code>${escape(title)}</code></a>`,
    badge(cell, marks[student].verdict),
    marks[student].points,
    cell.points,
  ]);
  const sections = marked.exercises.map(({ title, cell, marks }, at) => {
    const mark = marks[student];
    const { place, hint } = mark;
    const excerpt =
      place &&
      renderDiagnostic({ severity: 'error', code: '', message: '', span: place }).split('\n').slice(1).join('\n');
    const steps =
      hint &&
      folded(
        'Hint: where to look',
        `<p>${sentence(hint[0])}</p>${folded('Hint: what kind of change', `<p>${sentence(hint[1])}</p>`)}`,
      );
    return `<section id="exercise-${at + 1}">
<header><h2><code>${escape(title)}</code></h2>${badge(cell, mark.verdict)}<span class="quiet">${mark.points} of ${plural(cell.points, 'point')}</span></header>
${mark.verdict === 'syntax-error' || mark.verdict === 'not-attempted' ? '' : code(mark.answer)}${reasons(mark)}${code(excerpt ?? '')}${hintOf(mark)}${instancesOf(mark)}${steps ?? ''}
</section>`;
  });
  return page(title, `Feedback for ${name}`, [
    `<p><strong>${totalOf(marked, student)} of ${plural(mostPoints(marked), 'point')}</strong>${file ? ` <span class="quiet">for ${escape(file)}</span>` : ''}</p>`,
    fault ? `<p class="hint">${sentence(fault)}</p>` : '',
    table(['Exercise', 'Verdict', 'Points', 'Out of'], rows),
    ...(fault ? [] : sections),
  ]);
}

/** `pages` has the path of each student's feedback. */
export function teacherPage(marked: MarkedClass, pages: readonly string[], title: string): string {
  const { submissions, exercises } = marked;
  const link = (student: number, anchor = ''): string =>
    `<a href="${escape(pages[student].split('/').map(encodeURIComponent).join('/'))}${anchor}">${escape(submissions[student].student)}</a>`;
  const totals = submissions.map((_, at) => totalOf(marked, at));
  const tones = Object.keys(TONES) as Tone[];
  const overview = exercises.map(({ title, marks }, at) => {
    const counts = tones.map((tone) => marks.filter(({ verdict }) => VERDICTS[verdict][1] === tone).length);
    const bar = tones.map((tone, index) => `<span class="${tone}" style="flex: ${counts[index]}"></span>`).join('');
    return [
      `<a href="#exercise-${at + 1}"><code>${escape(title)}</code></a>`,
      `<div class="bar">${bar}</div>`,
      ...counts,
    ];
  });
  const unreadable = submissions.flatMap(({ fault }, at) => (fault ? `<li>${link(at)}: ${sentence(fault)}</li>` : []));
  const everyone = submissions.map((_, at) => [
    link(at),
    totals[at],
    ...exercises.map(({ cell, marks }) => badge(cell, marks[at].verdict, marks[at].points)),
  ]);
  const mean = Math.round((10 * sum(totals)) / totals.length) / 10;
  return page(title, 'How the class did', [
    `<p>${plural(submissions.length, 'submission')}. The mean is ${mean} of ${plural(mostPoints(marked), 'point')}. <span class="quiet">This page shows the references, so do not hand it out.</span></p>`,
    table(['Exercise', '', ...tones.map((tone) => `<span class="badge ${tone}">${TONES[tone]}</span>`)], overview),
    unreadable.length > 0
      ? `<section><h2>Submissions that could not be read</h2><ul>${unreadable.join('')}</ul></section>`
      : '',
    ...exercises.map((exercise, at) =>
      exerciseSection(exercise, at, (student) => link(student, `#exercise-${at + 1}`)),
    ),
    `<section><h2>Every student</h2>${table(['Student', 'Total', ...exercises.map(({ title }) => `<code>${escape(title)}</code>`)], everyone)}</section>`,
  ]);
}

function exerciseSection(
  { title, cell, marks, groups }: MarkedExercise,
  at: number,
  link: (student: number) => string,
): string {
  const right = marks.filter(({ verdict }) => verdict === 'right').length;
  const wrong = groups.map((group) => {
    const mark = marks[group[0]];
    const others = [...new Set(group.map((student) => marks[student].answer))].slice(1);
    const shown = others.slice(0, OTHER_WORDINGS_SHOWN).map(code).join('');
    return `<div class="group"><header><h3>${plural(group.length, 'student')}</h3>${badge(cell, mark.verdict)}</header>
${code(mark.answer)}${reasons(mark)}${hintOf(mark)}
<p>${group
      .toSorted((a, b) => a - b)
      .map(link)
      .join(', ')}</p>
${folded(`${plural(others.length, 'other answer')} with the same fault`, shown)}${folded('Why it is wrong', instancesOf(mark))}</div>`;
  });
  const unchecked = marks.flatMap(({ verdict, message }, student) =>
    VERDICTS[verdict][1] === 'fault' && verdict !== 'unreadable'
      ? `<li>${link(student)} ${badge(cell, verdict)} ${sentence(message)}</li>`
      : [],
  );
  const reference =
    cell.kind === 'tests' ? cell.faulty.flatMap(({ span, paragraphs }) => [{ span }, ...paragraphs]) : cell.reference;
  return `<section id="exercise-${at + 1}">
<header><h2><code>${escape(title)}</code></h2><span class="quiet">${right} of ${marks.length} right</span></header>
${folded(cell.kind === 'tests' ? 'The faulty models' : 'The reference', code(reference.map(({ span }) => textOf(span)).join('\n')))}
${wrong.join('\n') || '<p class="quiet">No wrong answers.</p>'}
${unchecked.length > 0 ? `<h3>Could not be checked</h3><ul>${unchecked.join('')}</ul>` : ''}
</section>`;
}
