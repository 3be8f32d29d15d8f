// Random magics, with words that are often nearly right. Each gets an answer or an error of the user's, never a crash.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { complete } from '../../src/notebook/editor/complete.js';
import { inspect } from '../../src/notebook/editor/inspect.js';
import { MAGICS } from '../../src/notebook/execute/magics/table.js';
import { Session } from '../../src/notebook/results/session.js';
import { fuzz } from '../support/fuzz.js';
import { hostOver, lab } from './support.js';

const MODEL =
  'sig A { var f: lone A }\npred p[a: A] { some a.f }\npred q[a: A] { a in a.f }\nfun g: A { A }\nrun {} for 2 but 2 steps';
const WORDS = [
  ...'A f p q g A$0 $x this/A none constructor __proto__ for but steps Int expect exactly run sig pred open module'.split(
    ' ',
  ),
  ...'config trace init fork state overflow forbid timeout symmetry recursion off hide show colour red project label'.split(
    ' ',
  ),
  ...'0 1 2 -1 1.5 1e9 99999999999 a.als a.xml a.thm a.svg a.ipynb ../a.als "a b" sealed:1:AAAA'.split(' '),
  ...'[ ] { } ( ) , ; = " \' // /* % %% 🙂 \u001b \u00a0 \r \n \n \n%next \n%reset'.split(' '),
  '\npred p[a: A] { no a }',
];
const DISK = { 'a.als': 'sig B {}', 'a.xml': '<alloy/>', 'a.thm': '<alloy><view/></alloy>', 'a.ipynb': '{}' };

const cell = fc
  .tuple(
    fc.constantFrom(...MAGICS.map(({ name }) => name), '%', '%%'),
    fc.array(fc.constantFrom(...WORDS), { maxLength: 5 }),
  )
  .map(([name, words]) => [name, ...words].join(' '));

test('no magic breaks the interpreter', async () => {
  const property = fc.asyncProperty(
    fc.array(cell, { minLength: 1, maxLength: 4 }),
    fc.nat(40),
    async (codes, cursor) => {
      const cells = Object.fromEntries(codes.map((code, at) => [`m${at}`, code]));
      const host = { ...hostOver({ ...DISK }), timeoutSeconds: 2 };
      const { run, show, interpreter } = lab({ model: MODEL, ...cells, after: '%reset\nrun {}' }, host);
      const analysis = await show();
      // Not through the interpreter, which would hide an exception.
      const session = new Session(host, {});
      session.lists.admit({ code: MODEL });
      for (const [id, code] of Object.entries(cells)) {
        const { ename, error = '', text } = await run(id);
        expect(ename, error).not.toBe('InternalError');
        expect(text + error).not.toMatch(/undefined|NaN|\[object/);
        expect(text + error).not.toContain('\u001b');
        for (const { start, end } of analysis[id].diagnostics)
          expect(0 <= start && start <= end && end <= code.length).toBe(true);
        await complete(session, { code, cursor });
        await inspect(session, { code, cursor });
        interpreter.isComplete(code);
      }
      expect((await run('after')).result.satisfiable).toBe(true);
      session.solver.dispose();
    },
  );
  await fuzz(property, { seed: 8, numRuns: 150 });
});
