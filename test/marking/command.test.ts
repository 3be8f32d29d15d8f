import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { notebookText, pewter, ROOT, scratchFolder } from '../support/pewter.js';

const MODEL = 'sig Ship { tows: set Ship }';
const EXERCISE = '%%exercise noLoop for 3\n%points 2\npred noLoop { no secret: Ship | secret in secret.^tows }';
const TEACHER = notebookText([MODEL, 'pred noLoop {}', EXERCISE]);
const RIGHT = 'pred noLoop { no iden & ^tows }';

test('the worked assignment gets the points that its README gives', () => {
  const cwd = join(ROOT, 'notebooks/assignment');
  const output = scratchFolder();
  expect(pewter(['mark', 'courses.ipynb', 'submissions', '--output', output], { cwd })).toMatchObject({
    status: 0,
    stderr: '',
  });
  const [header, ...rows] = readFileSync(join(output, 'grades.csv'), 'utf8').trim().split('\n');
  expect(header).toBe('student,courses,noCycle,classmates,prepared,popular,orderTest,total');
  const documented = [...readFileSync(join(cwd, 'README.md'), 'utf8').matchAll(/^\| `(\S+)` +\| (\d+)/gm)];
  expect(rows.map((row) => row.replace(/,.*,/, ' '))).toEqual(
    documented.map(([, name, points]) => `${name} ${points}`),
  );
  expect(readFileSync(join(output, 'index.html'), 'utf8')).toContain('3 students');
  expect(readFileSync(join(output, 'feedback/student-2.html'), 'utf8')).toContain('Is a student their own classmate?');
});

test('every entry of the folder gets a row, and names stay text', () => {
  const cwd = scratchFolder({
    'hw.ipynb': TEACHER,
    'class/=1+1.ipynb': notebookText(['pred noLoop { no iden & tows /* <script> */ }']),
    'class/a, b/notes.als': 'sig Other {}',
    'class/a, b/sub/hw (1).ipynb': notebookText([MODEL, RIGHT]),
    'class/a, b/.ipynb_checkpoints/hw.ipynb': TEACHER,
    'class/cut.ipynb': TEACHER.slice(0, 50),
    'class/empty/readme.txt': '',
    'class/typo.als': `${MODEL}\r\npred noLoop { no iden & }`,
    'class/work.zip': 'PK',
    'class/marks/old.txt': '',
  });
  symlinkSync(join(cwd, 'class/a, b/sub/hw (1).ipynb'), join(cwd, 'class/empty/hw.ipynb'));
  const { status, stdout } = pewter(['mark', 'hw.ipynb', 'class', '--json', '--output', 'class/marks'], { cwd });
  const lines = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(status).toBe(0);
  expect(lines).toMatchObject([
    { student: '=1+1', exercise: 'noLoop', verdict: 'too-weak', points: 0 },
    { student: 'a, b', verdict: 'right', points: 2 },
    { student: 'cut', verdict: 'unreadable' },
    { student: 'empty', verdict: 'unreadable' },
    { student: 'typo', verdict: 'syntax-error', line: 2 },
    { student: 'work.zip', verdict: 'unreadable' },
  ]);
  const read = (path: string) => readFileSync(join(cwd, 'class/marks', path), 'utf8');
  expect(read('grades.csv')).toContain(`\n'=1+1,0,0\n"a, b",2,2\n`);
  expect(readdirSync(join(cwd, 'class/marks/feedback'))).toHaveLength(6);
  expect(read('feedback/=1+1.html')).toContain('&lt;script&gt;');
  expect(read('feedback/=1+1.html')).not.toMatch(/<script|secret|\(answer\)/);
});

test("Gradescope's results have the score and the feedback", () => {
  const cwd = scratchFolder({
    'hw.ipynb': TEACHER,
    'submission/hw.ipynb': notebookText(['pred noLoop { no iden & tows }']),
  });
  expect(
    pewter(['mark', 'hw.ipynb', 'submission', '--hints', '--gradescope', 'out/results.json'], { cwd }).status,
  ).toBe(0);
  expect(JSON.parse(readFileSync(join(cwd, 'out/results.json'), 'utf8'))).toMatchObject({
    score: 0,
    tests: [
      {
        name: 'noLoop',
        score: 0,
        max_score: 2,
        status: 'failed',
        output: expect.stringMatching(/Too weak[^]*Look at `tows`/),
      },
    ],
  });
});

test('a solution that is not right is not published', () => {
  const wrong = { source: 'pred noLoop { no iden & tows }', tags: ['solution'] };
  const cwd = scratchFolder({ 'hw.ipynb': notebookText([MODEL, 'pred noLoop {}', EXERCISE, wrong]) });
  const { status, stderr } = pewter(['publish', 'hw.ipynb', '--student', '--output', 'out'], { cwd });
  expect([status, existsSync(join(cwd, 'out'))]).toEqual([1, false]);
  expect(stderr).toContain('The solution to `noLoop` in cell 4 does not agree with its reference.');
});

test.each([
  [['hw.ipynb', 'absent'], 'There is no folder absent.'],
  [['plain.ipynb', '.'], 'has no %%exercise cell'],
  [['hw.ipynb', '--nbgrader', 'hw.ipynb'], 'is never replaced'],
])('pewter mark %j is refused', (args, message) => {
  const cwd = scratchFolder({ 'hw.ipynb': TEACHER, 'plain.ipynb': notebookText([MODEL]) });
  expect(pewter(['mark', ...args], { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
