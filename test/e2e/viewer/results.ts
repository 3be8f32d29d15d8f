// Stored results with known contents, so that what the viewer shows does not depend on what the solver picks.
import type { Instance } from '../../../src/instance/instance.js';
import { makeResult, RESULT_MIME, type Result, type ResultParts } from '../../../src/view/index.js';
import { notebookText } from '../../support/pewter.js';

export const FALLBACK = 'As it was saved';

/** A saved notebook with a cell for each result. */
export function notebookOf(results: unknown[]): string {
  const notebook = JSON.parse(notebookText(results.map(() => 'run show {}')));
  results.forEach((result, index) => {
    const data = { [RESULT_MIME]: result, 'text/html': `<p>${FALLBACK}</p>`, 'text/plain': FALLBACK };
    notebook.cells[index].outputs = [{ output_type: 'display_data', data, metadata: {} }];
  });
  return JSON.stringify(notebook);
}

/** "a b, c d" is two pairs. */
const tuples = (text: string) => (text ? text.split(', ').map((tuple) => tuple.split(' ')) : []);
const relation = (label: string, states: string[]) => ({
  label,
  values: states.map(tuples),
  ...(states.length > 1 && { variable: true }),
});

export const sig = (label: string, ...states: string[]) => relation(label, states);
export const field = (label: string, columns: string, ...states: string[]) => {
  const [owner, name] = label.split('.');
  return { ...relation(label, states), owner, name, columns: [owner, ...columns.split(' ')].map((type) => [type]) };
};
export const instance = (parts: Partial<Instance>): Instance => ({
  bitwidth: 5,
  maxSeq: 4,
  strings: [],
  sigs: [],
  fields: [],
  witnesses: [],
  ...parts,
});

export function found(shown: Instance, parts: Partial<ResultParts> = {}): Result {
  const resume = { fingerprint: 'saved', ordinal: 0, moves: [] };
  return makeResult({ outcome: 'found', command: { kind: 'run', label: 'show' }, instance: shown, resume, ...parts });
}

const excerpt = (line: number, text: string, marked: string) => {
  const start = text.indexOf(marked);
  return { source: 'cell 1', cellId: 'c0', line, column: start + 1, text, start, end: start + marked.length };
};

export const files = instance({
  sigs: [sig('Dir', 'Dir$0, Dir$1'), sig('File', 'File$0, File$1, File$2')],
  fields: [
    field('Dir.holds', 'File', 'Dir$0 File$0, Dir$1 File$1'),
    field('Dir.sub', 'Dir', 'Dir$0 Dir$1'),
    field('File.size', 'Int', 'File$0 10, File$1 -3, File$2 2'),
  ],
});

/** A token goes from the first station to the second and third, and then back to the second. */
export const relay = instance({
  sigs: [sig('Station', 'Station$0, Station$1, Station$2'), sig('Token', 'Token$0')],
  fields: [field('Token.at', 'Station', 'Token$0 Station$0', 'Token$0 Station$1', 'Token$0 Station$2')],
  trace: { length: 3, loop: 1 },
});

/** Time in the older style. */
export const rooms = instance({
  sigs: [
    { ...sig('Time', 'Time$0, Time$1, Time$2'), order: ['Time$0', 'Time$1', 'Time$2'] },
    sig('Guest', 'Guest$0, Guest$1'),
    sig('Room', 'Room$0, Room$1'),
  ],
  fields: [field('Guest.stays', 'Room Time', 'Guest$0 Room$0 Time$1, Guest$0 Room$1 Time$2, Guest$1 Room$0 Time$2')],
});

export const counterexample = found(relay, {
  command: { kind: 'check', label: 'staysHome' },
  explanations: [
    {
      code: 'counterexample',
      severity: 'note',
      summary: '`staysHome` fails in state 2.',
      excerpt: excerpt(4, 'check staysHome { always Token.at in Home }', 'Token.at in Home'),
      steps: [{ text: '`Token.at` is `Station$2`', state: 2, tuples: [['Token$0', 'Station$2']] }],
    },
  ],
});

export const conflict = makeResult({
  outcome: 'none',
  command: { kind: 'run', label: 'show' },
  notices: ['Cell 2 does not parse and was left out.'],
  explanations: [
    {
      code: 'conflict',
      severity: 'note',
      summary: 'These two cannot both hold.',
      excerpt: excerpt(3, 'run show {}', 'run show'),
      steps: [
        { text: 'Each file is held', excerpt: excerpt(1, 'fact { File in Dir.holds }', 'File in Dir.holds') },
        { text: 'One file is not', excerpt: excerpt(2, 'fact { some File - Dir.holds }', 'some File - Dir.holds') },
      ],
      example: { caption: 'This breaks only the first.', instance: files },
    },
  ],
});
