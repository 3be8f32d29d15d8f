import { describe, expect, test } from 'vitest';
import { readNotebook } from '../../src/notebook/document/ipynb.js';
import { runNotebook } from '../../src/notebook/run.js';
import { hostOver } from '../notebook/support.js';
import { notebookText, type CellSpec } from '../support/pewter.js';
import { markdown, published, tagged } from './support.js';

const page = (cells: CellSpec[], options = {}, others = {}) =>
  published({ 'a.ipynb': notebookText(cells), ...others }, options);

async function prose(source: string, others = {}) {
  const { html, warnings } = await page([markdown('# T'), markdown(source)], {}, others);
  return { html: /<\/h1>\s*<\/div>([^]*)<\/main>/.exec(html)![1], warnings };
}

describe('prose', () => {
  test.each([
    '$a_1 * b_2 * c$',
    'see $$\\sum_i x$$ here',
    '$$\na\n- b\n$$',
    '\\begin{align}\na &= b \\\\\nc &= d\n\\end{align}',
  ])('%j is mathematics', async (source) => {
    const { html } = await prose(source);
    expect(html).toContain('<math');
    expect(html).not.toMatch(/<em>|<li>|\$/);
  });

  test.each(['Node$0 and Node$1', 'costs $5 or $6', '$x and $y', '`$a$`', '\\$a\\$', '$x in `A$`'])(
    '%j is not',
    async (source) => {
      expect((await prose(source)).html).not.toContain('<math');
    },
  );

  test('a formula that cannot be set is shown as typed, with a warning', async () => {
    const { html, warnings } = await prose('$\\nosuch{<b>}$');
    expect(html).toContain('<code>\\nosuch{&lt;b&gt;}</code>');
    expect(warnings).toContain('nosuch');
  });

  test.each([
    '<script>go()</script>',
    '<b onclick="go()">x</b>',
    '<a href="javascript:go()">x</a>',
    '<iframe src="other.html"></iframe>',
    '<svg onload="go()"></svg>',
    '<style>main { display: none }</style>',
    '<p style="position: fixed; background-color: url(other.png)">x</p>',
    '<form action="other.html"><input></form>',
    '<img data-slot="9" src="other.png" onerror="go()">',
    '</div></main><p class="result-data">x',
    '$\\href{javascript:go()}{x}$',
  ])('%j is made harmless', async (source) => {
    const html = (await prose(source)).html.replace(/<code>.*<\/code>/, '');
    expect(html).not.toMatch(/go\(\)|other\.|fixed|display: none|<\/main|result-data/);
  });

  test('harmless HTML is kept', async () => {
    const source = '<details><summary>Hint</summary><span style="color:red">x<sub>1</sub></span></details>';
    expect((await prose(source)).html).toContain(source);
  });

  test('pictures are inlined, and one that cannot be is named', async () => {
    const source = '![a](my%20pic.png) <img src="b.SVG"> ![c](gone.png) ![d](https://pictures.invalid/d.png)';
    const { html, warnings } = await prose(source, { 'my pic.png': 'png', 'b.SVG': '<svg/>' });
    expect(html.match(/src="[^"]*"/g)).toEqual([
      'src="data:image/png;base64,cG5n"',
      'src="data:image/svg+xml;base64,PHN2Zy8+"',
    ]);
    expect(html).toContain('<a href="https://pictures.invalid/d.png">[d]</a>');
    expect(warnings).toMatch(/gone\.png.*no such file[^]*d\.png.*network/);
  });

  test('attachments are inlined', async () => {
    const notebook = JSON.parse(notebookText([markdown('![a](attachment:a%20b.png)')]));
    notebook.cells[0].attachments = { 'a b.png': { 'image/png': ['cG', '5n\n'] } };
    expect((await published({ 'a.ipynb': JSON.stringify(notebook) })).html).toContain(
      'src="data:image/png;base64,cG5n"',
    );
  });

  test("headings make the contents, and links in Jupyter's spelling reach them", async () => {
    const { html } = await page([
      markdown('# A <i>title</i>\n## What `is` it?\n## Again\n## Again\n[back](#What-is-it?)'),
    ]);
    expect(html).toContain('<title>A title</title>');
    expect(html).toContain('<a href="#what-is-it">What is it?</a>');
    expect(html).toContain('<a href="#what-is-it">back</a>');
    expect(html.match(/<h2 id="[^"]*"/g)).toEqual(['what-is-it', 'again', 'again-1'].map((id) => `<h2 id="${id}"`));
  });
});

describe('cells', () => {
  test('a name links to the declaration that its cell sees', async () => {
    const { html } = await page(['sig A {}', 'run { some A }', '// Second.\nsig A { f: A }', 'run { some A.f }']);
    const links = [...html.matchAll(/<a class[^>]* href="#([^"]*)">(\w+)/g)].map(([, id, name]) => `${name} ${id}`);
    expect(links).toEqual(['A c0:4', 'A c2:15', 'A c2:15', 'f c2:19']);
    for (const id of ['c0:4', 'c2:15', 'c2:19']) expect(html).toContain(`id="${id}"`);
  });

  test("users' text stays text", async () => {
    const { html } = await page(['sig A { s: String } // </script><b>', 'run { "</script><b>" in A.s }'], {
      live: true,
    });
    expect(html).toContain('<svg');
    expect(html).not.toContain('<b>');
  });

  test('tags fold or remove', async () => {
    const { html } = await page([
      tagged('sig Gone {}', 'remove-cell'),
      tagged('run quiet { some univ - Int // unseen\n}', 'remove_input'),
      tagged('run mute {}', 'remove-output'),
      tagged('run tucked {}', 'hide-input', 'hide-output'),
    ]);
    expect(html).not.toMatch(/declared sig|unseen|<code>run mute/);
    expect(html).toContain('<code>run quiet</code>');
    expect(html.match(/<summary>(Code|Output)/g)).toEqual(['<summary>Code', '<summary>Output']);
  });

  test('an error is shown where it is meant, and stops publishing where it is not', async () => {
    expect((await page([tagged('run { some Z }', 'raises-exception')])).html).toMatch(/class="output error">[^<]*`Z`/);
    await expect(page(['sig A {}', '\nrun { no A and some A } expect 1'])).rejects.toThrow(/cell 2(:|, line )2/);
  });

  test('a command of a literate file sees the whole file, and stays where it was written', async () => {
    const text =
      'One\n```alloy\nsig A { f: B }\nrun { some A } expect 0\n```\nTwo\n```alloy\nsig B {}\nfact { no A }\n```\n';
    const { html } = await published({ 'a.md': text });
    expect(html).toMatch(/One[^]*No instance[^]*Two/);
    expect(html).not.toContain('waits for');
  });
});

describe('exercises', () => {
  const lesson = [
    'open lib\nsig Node { edge: set Node }\npred acyclic {}',
    markdown('SECRET prose', 'solution'),
    tagged('pred acyclic { no SECRET: Node | SECRET in SECRET.^edge }', 'solution'),
    '%%exercise acyclic for 3\npred acyclic { all HIDDEN: Node | HIDDEN !in HIDDEN.^edge }',
    'run { some edge and acyclic }\n%model',
  ];
  const lib = {
    'lib.ipynb': notebookText(['pred helper {}', tagged('pred helper { no none // SECRET\n}', 'solution')]),
  };

  test("a teacher's page folds the solution, and never shows the reference", async () => {
    const { html } = await page(lesson, {}, lib);
    expect(html).toMatch(/<summary>Solution<\/summary>(?:(?!<\/details>)[^])*SECRET/);
    expect(html).not.toMatch(/HIDDEN|sealed:|Right:/);
  });

  test("nothing that a student gets holds a solution, and the student's notebook gives feedback", async () => {
    const { files } = await page(lesson, { student: true, live: true }, lib);
    expect(Object.keys(files).sort()).toEqual(['page.html', 'student/a.ipynb', 'student/lib.ipynb']);
    expect(Object.values(files).join()).not.toMatch(/SECRET|HIDDEN/);

    const verdictWith = async (answer: string) => {
      const notebook = readNotebook(files['student/a.ipynb'].replace('pred acyclic {}', answer), 'a.ipynb');
      const { reports } = await runNotebook(notebook, hostOver({ 'lib.ipynb': files['student/lib.ipynb'] }));
      return reports.find((report) => report.kind === 'exercise')?.verdict;
    };
    expect(await verdictWith('pred acyclic {}')).toBe('too-weak');
    expect(await verdictWith('pred acyclic { no iden & ^edge }')).toBe('right');
  });
});
