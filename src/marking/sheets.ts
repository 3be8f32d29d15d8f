// The marks as data: for a spreadsheet, for a script and for Gradescope.
import { positionAt } from '../syntax/source.js';
import { spreadsheetRow } from '../util/spreadsheet.js';
import { totalOf, type Mark, type MarkedClass } from './marks.js';

function csv(rows: readonly (readonly (string | number)[])[]): string {
  return rows.map((row) => `${spreadsheetRow(row, ',')}\n`).join('');
}

export function gradeSheet(marked: MarkedClass): string {
  const { submissions, exercises } = marked;
  const rows = submissions.map(({ student }, at) => [
    student,
    ...exercises.map(({ marks }) => marks[at].points),
    totalOf(marked, at),
  ]);
  return csv([['student', ...exercises.map(({ title }) => title), 'total'], ...rows]);
}

export function verdictSheet({ submissions, exercises }: MarkedClass): string {
  const rows = submissions.map(({ student }, at) => [student, ...exercises.map(({ marks }) => marks[at].verdict)]);
  return csv([['student', ...exercises.map(({ title }) => title)], ...rows]);
}

/** One for each student and exercise. Keys may be added, but never removed or given another meaning. */
export function markRecords({ submissions, exercises }: MarkedClass): object[] {
  return submissions.flatMap(({ student, file }, at) =>
    exercises.map(({ title, cell, marks }) => {
      const { verdict, points, message, details, place } = marks[at];
      const where = place && { source: place.source.name, ...positionAt(place.source, place.start) };
      return {
        student,
        exercise: title,
        verdict,
        points,
        outOf: cell.points,
        message: [message, ...details].join(' '),
        file,
        ...where,
      };
    }),
  );
}

/** Gradescope's results.json, for the first submission. */
export function gradescopeResults(marked: MarkedClass): string {
  const tests = marked.exercises.map(({ title, cell, marks: [mark] }) => ({
    name: title,
    name_format: 'text',
    score: mark.points,
    max_score: cell.points,
    status: mark.verdict === 'right' ? 'passed' : 'failed',
    output: feedbackText(mark),
    output_format: 'text',
  }));
  return `${JSON.stringify({ score: totalOf(marked, 0), tests }, undefined, 2)}\n`;
}

function feedbackText({ message, details, instances, teachersHint, hint = [] }: Mark): string {
  const hints = [...(teachersHint ? [teachersHint] : []), ...hint].map((each) => `Hint: ${each}`);
  return [[message, ...details].join('\n'), ...instances.map(({ text }) => text), ...hints].join('\n\n');
}
