// A teacher's notebook as the source of an nbgrader assignment. Each exercise gets a test cell that carries the
// teacher's own model, so that nothing else in a student's notebook can change its outcome.
import { documentOf, type Notebook, type NotebookCell } from '../notebook/document/ipynb.js';
import type { Item } from '../notebook/exercises/assignment.js';
import { writePacket, type Packet } from '../notebook/exercises/packet.js';
import { withoutSolutions } from '../publish/page/tags.js';

const SCHEMA_VERSION = 3;

/** `files` are those that the notebook reads. */
export function nbgraderSource(notebook: Notebook, items: readonly Item[], files: Packet['files']): Notebook {
  const student = withoutSolutions(notebook);
  const stubs = new Set(items.flatMap(({ stub }) => stub.map(({ span }) => span.source.cellId)));
  const cells = student.cells.flatMap((cell, at): NotebookCell[] => {
    const own = withRole(cell, stubs.has(cell.id) ? { grade_id: `answer-${cell.id}`, solution: true } : undefined);
    const item = items.find(({ site }) => site.resolved.cell.id === cell.id);
    if (!item) return [own];
    const above = documentOf({
      ...student,
      cells: student.cells.slice(0, at + 1).filter(({ type }) => type === 'code'),
    });
    const source = [
      `// Your answer to \`${item.cell.name}\` is marked here, after you hand it in.`,
      '// BEGIN HIDDEN TESTS',
      `%%mark ${item.cell.name}`,
      writePacket({ cells: above, files }),
      '// END HIDDEN TESTS',
    ].join('\n');
    // nbgrader allows only these characters in an id.
    const id = /^[\w-]+$/.test(item.title) ? item.title : `exercise-${items.indexOf(item) + 1}`;
    const test = {
      ...cell,
      id: `mark-${items.indexOf(item) + 1}-${cell.id}`.slice(0, 64),
      source,
      tags: [],
      metadata: {},
    };
    return [own, withRole(test, { grade_id: id, grade: true, locked: true, points: item.cell.points })];
  });
  return { ...student, cells };
}

function withRole(cell: NotebookCell, role: object | undefined): NotebookCell {
  const nbgrader = role && {
    grade: false,
    locked: false,
    solution: false,
    task: false,
    schema_version: SCHEMA_VERSION,
    ...role,
  };
  return { ...cell, metadata: { ...cell.metadata, nbgrader } };
}
