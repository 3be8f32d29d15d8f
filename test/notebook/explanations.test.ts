import { expect, test } from 'vitest';
import { RESULT_MIME, type Result } from '../../src/view/index.js';
import { kernel, lab, refTo } from './support.js';

const MODEL = 'sig Node { edge: set Node }\nfact acyclic { no n: Node | n in n.^edge }';
const STARVED = 'run { some Node and all n: Node | some n.edge }';

const codesOf = ({ explanations }: Result) => explanations.map(({ code }) => code);

test('the verdict comes first, and its explanation updates the same display', async () => {
  const { outputs, reports } = await kernel().runAll(MODEL, STARVED);
  // On a slow machine, a line of progress comes before the verdict.
  const results = outputs.flatMap((output) => ('data' in output && (output.data[RESULT_MIME] as Result)) || []);
  const shown = results.map(codesOf);
  expect(outputs.at(-1)!.type).toBe('update_display_data');
  expect(shown).toEqual([[], ['conflict']]);
  expect(reports).toMatchObject([{ outcome: { satisfiable: false, explanations: [{ code: 'conflict' }] } }]);
});

test("a cell's id is saved only where it is the document's own", async () => {
  const { saved, result } = await kernel().run(`${MODEL}\n${STARVED}`, { cellId: 'vscode-notebook-cell:/home/ada' });
  expect(codesOf(result)).toEqual(['conflict']);
  expect(JSON.stringify(saved)).not.toContain('/home/ada');
});

test('explanations can be switched off', async () => {
  expect((await kernel({}, { explain: false }).runAll(MODEL, STARVED)).result.explanations).toEqual([]);
});

test('a remembered explanation follows the text that it quotes', async () => {
  const { run, edit } = lab({ a: MODEL, b: STARVED });
  const lineInModel = async () =>
    (await run('b')).result.explanations[0].steps.find(({ excerpt }) => excerpt?.cellId === 'a')?.excerpt?.line;
  expect(await lineInModel()).toBe(2);
  await edit({ a: `// A comment.\n${MODEL}` });
  expect(await lineInModel()).toBe(3);
});

test('%why explains the result above, even after a failed expect, or a formula in its instance', async () => {
  const { run } = kernel();
  await run(MODEL);
  await run('check { no edge } expect 0');
  expect(codesOf((await run('%why')).result)).toContain('counterexample');
  expect((await run('%why no edge')).text).toContain('`no edge` is false');
  expect((await run('%why edge')).error).toContain('explains a formula');
});

test('a counterexample that Next reaches has its own explanation', async () => {
  const { run, ask } = lab({ a: MODEL, b: 'check { no edge }' });
  const { value } = await ask({ type: 'step', direction: 'next', ...refTo('b', (await run('b')).result) });
  expect(codesOf(value.data[RESULT_MIME])).toContain('counterexample');
});
