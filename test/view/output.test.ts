import { Sanitizer } from '@jupyterlab/apputils/lib/sanitizer.js';
import { describe, expect, test } from 'vitest';
import { parseXml } from '../../src/instance/xml.js';
import * as view from '../../src/view/index.js';
import { FAINT, HIGHLIGHT, HIGHLIGHT_INK, INK, PAPER, swatchOf } from '../../src/view/draw/palette.js';
import { check, descendants, modelText, sceneFor, solve } from './support.js';
import { randomInstance } from './synthetic.js';

const { makeResult, resultBundle, resultHtml, resultText } = view;
const CHECK = { kind: 'check', label: 'safe' } as const;
const source = { name: 'cell 2', cellId: 'c2', text: 'sig A {}\nfact { no A and some A }\n' };
const EXPLANATION = view.storeExplanation({
  code: 'conflict',
  severity: 'warning',
  summary: 'These `facts` conflict:',
  span: { source, start: 9, end: 13 },
  steps: [{ text: 'There is no <A>.', span: { source, start: 16, end: 20 } }],
  example: { caption: 'Without it:', instance: randomInstance(2, 1) },
});

test.each([
  [{ outcome: 'found', command: CHECK }, true, 'Counterexample found', 'bad'],
  [{ outcome: 'none', command: CHECK }, false, 'No counterexample found within these scopes', 'good'],
  [{ outcome: 'found', command: { ...CHECK, expect: true } }, true, 'Counterexample found, as expected', 'expected'],
  [
    { outcome: 'none', command: { ...CHECK, expect: false } },
    false,
    'No counterexample found within these scopes, as expected',
    'good',
  ],
  [
    { outcome: 'none', command: CHECK, proved: true },
    false,
    'No counterexample of any length, within these scopes',
    'good',
  ],
  [{ outcome: 'found', command: CHECK, walked: true }, true, 'A trace walked by hand, not a counterexample', 'neutral'],
  [{ outcome: 'none', headline: 'Right: it agrees' }, false, 'Right: it agrees', 'good'],
  [{ outcome: 'found', headline: 'Too weak: it allows this' }, true, 'Too weak: it allows this', 'bad'],
  [{ outcome: 'found', headline: '`p` allows this' }, true, '`p` allows this', 'neutral'],
  [
    { outcome: 'none', command: { kind: 'run', label: 'p', expect: true } },
    false,
    'No instance found within these scopes, but one was expected',
    'bad',
  ],
  [{ outcome: 'exhausted', command: CHECK }, true, 'No more counterexamples within these scopes', 'neutral'],
  [{ outcome: 'interrupted', command: CHECK }, null, 'Interrupted with no verdict', 'neutral'],
  [
    { outcome: 'timeout', command: CHECK, covered: { from: 1, to: 7 } },
    null,
    'Timed out with no verdict: no counterexample has 1 to 7 states, and longer traces were not covered',
    'neutral',
  ],
] as const)('words the verdict of %j', (parts, satisfiable, text, tone) => {
  const result = makeResult(parts);
  expect([result.satisfiable, view.verdictOf(result)]).toEqual([satisfiable, { text, tone }]);
});

test('says that an instance is smallest apart from the verdict, and only where that is proved', async () => {
  const result = await solve('sig A {} check { no A }');
  expect(resultText(result)).not.toContain('smallest');
  expect(resultText({ ...result, smallest: true })).toMatch(
    /^check: Counterexample found\.\n.*\nIt is a smallest counterexample\./,
  );
});

test('states the scopes that were used', async () => {
  const result = await solve(
    'open util/ordering[T] sig T {} sig A, B { var n: Int } one sig C {} run {} for 2 but 4 T, 5 Int, 3 steps',
  );
  expect(view.scopesText(result)).toMatch(
    /^exactly 4 T \(util\/ordering\); up to 2 each of A, B; 1 to 3 steps; integers -16 to 15/,
  );
});

describe('a trace', () => {
  const MODEL =
    "one sig A { var n: Int, var m: Int } run { always A.m = 5 and A.n = 0 and after (A.n = 1 and always A.n' = minus[3, A.n]) }";

  test('is written with every state, its changes and the loop', async () => {
    const lines = resultText(await solve(MODEL)).split('\n');
    expect(lines.slice(2)).toEqual([
      'A trace of 3 states; after state 2 it loops back to state 1.',
      '  A = {A$0}',
      'State 0',
      '  A.n = {A$0->0}',
      '  A.m = {A$0->5}',
      'State 1 (the loop starts)',
      '  A.n = {A$0->1}',
      '    + {A$0->1}',
      '    - {A$0->0}',
      '  unchanged: A.m',
      'State 2 (then back to state 1)',
      '  A.n = {A$0->2}',
      '    + {A$0->2}',
      '    - {A$0->1}',
      '  unchanged: A.m',
    ]);
  });

  test('is drawn and tabulated with them too', async () => {
    const bundle = await resultBundle(await solve(MODEL));
    expect(bundle['image/svg+xml']).toMatch(
      />State 0<.*>n: 0<.*>State 1<.*Δ n: 1.*>State 2<.*back to state 1.*Δ n: 2/s,
    );
    expect(bundle['text/html']).toMatch(
      /Step table.*>A\.n<.*>2<\/td><td[^>]*><ins[^>]*>2<\/ins>.*↻ 1<\/td><td[^>]*><ins[^>]*>1<\/ins>/,
    );
  });
});

test('explanations reach text and HTML with their excerpts', async () => {
  expect(EXPLANATION.steps[0].excerpt).toEqual({
    source: 'cell 2',
    cellId: 'c2',
    line: 2,
    column: 8,
    text: 'fact { no A and some A }',
    start: 7,
    end: 11,
  });
  const result = makeResult({ outcome: 'none', command: CHECK, explanations: [EXPLANATION] });
  expect(resultText(result)).toMatch(
    /warning: These `facts` conflict:\n {2}- There is no <A>\.\n +cell 2:2:8: no A\n {2}Without it:\n +Thing = /,
  );
  expect(await resultHtml(result)).toMatch(
    /<code>facts<\/code>.*no &lt;A&gt;.*cell 2, line 2.*>no A<\/span>.*Without it:.*<img/,
  );
});

test("JupyterLab's sanitizer removes nothing from the HTML", async () => {
  const html = await resultHtml({
    ...(await solve(modelText('comings'))),
    notices: ['Left `out`.'],
    explanations: [EXPLANATION],
  });
  const plain = (text: string) => text.replaceAll(' />', '/>').replaceAll('=""', '').replaceAll('&quot;', '"');
  expect(plain(new Sanitizer().sanitize(html))).toBe(plain(html));
  expect(html).not.toMatch(/[;"]color:/);
});

test('names and strings stay text', async () => {
  const hostile = '"</text><script>x</script>\'&\u001b[2J\u202e\ud800\0"';
  const result = await solve('one sig A { s: String, f: A } run { A.s = "x" }');
  const instance = JSON.parse(JSON.stringify(result.instance).replaceAll('"\\"x\\""', JSON.stringify(hostile)));
  const style = { label: hostile, colour: 'red" onload="x' as view.Colour };
  const theme = { sigs: { A: style }, relations: { 'A.f': style } };
  const changed = { ...result, instance, theme, notices: [hostile], command: { ...CHECK, label: hostile } };
  const bundle = await resultBundle(changed);
  for (const text of [bundle['text/html'], bundle['image/svg+xml'], await resultHtml(changed, { inline: true })]) {
    expect(text).not.toMatch(/<script|onload/);
    expect(text).toContain('&lt;script&gt;');
  }
  expect(parseXml({ name: 'x.svg', text: bundle['image/svg+xml'] as string }).name).toBe('svg');
  expect(bundle['text/plain']).toContain('<U+001B>[2J<U+202E>');
  expect(bundle['text/plain']).not.toMatch(/(?!\n)\p{Cc}/u);
});

test('the image in the HTML is the SVG', async () => {
  const bundle = await resultBundle(await solve(modelText('values')));
  const [, encoded] = /base64,([^"]+)/.exec(bundle['text/html'] as string)!;
  expect(Buffer.from(encoded, 'base64').toString()).toBe(bundle['image/svg+xml']);
});

test('an instance with nothing to draw has no image', async () => {
  const bundle = await resultBundle(await solve('sig A {} run { no A }'));
  expect(Object.keys(bundle)).toEqual(['text/plain', 'text/html', view.RESULT_MIME]);
  expect(bundle['text/plain']).toContain('A = {}');
});

test('a huge instance gives a bounded output that says what is left out', async () => {
  const bundle = await resultBundle(makeResult({ outcome: 'found', instance: randomInstance(600, 100_100) }));
  expect(JSON.stringify(bundle).length).toBeLessThan(250_000);
  expect(bundle['text/plain']).toMatch(/not stored in the notebook.*… \d+ more\}/s);
  expect(bundle['text/html']).toMatch(/The graph is left out.*more rows left out/s);
});

test('a long trace says how many states its picture has', async () => {
  const instance = { ...randomInstance(3, 2), trace: { length: 60, loop: 59 } };
  expect(await view.instanceSvg(instance)).toContain('the first 40 of 60 states');
});

test('the drawing has an element for each node and edge, and changes differ by more than colour', async () => {
  const scene = await sceneFor(modelText('comings'), '', { state: 2 });
  const elements = descendants(view.drawScene(scene, 'dark'));
  const values = (name: string) => elements.flatMap((each) => each.attributes[name] ?? []).sort();
  expect(values('data-atom')).toEqual(scene.nodes.map((node) => node.id).sort());
  expect(values('data-edge')).toEqual(scene.edges.map((edge) => edge.id).sort());
  const strokes = [undefined, 'added', 'removed'].map((change) => {
    const line = descendants(view.drawEdge({ ...scene.edges[0], change: change as view.Change }, 'light'))[2]
      .attributes;
    return `${line['stroke-width']} ${line['stroke-dasharray']}`;
  });
  expect(new Set(strokes).size).toBe(3);
});

test('all text has a contrast of 4.5 or more, in light and in dark', () => {
  const luminance = (hex: string) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, index) => {
      const value = parseInt(hex.slice(1 + 2 * index, 3 + 2 * index), 16) / 255;
      return sum + weight * (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
    }, 0.05);
  const swatches = view.COLOURS.map(swatchOf);
  const pairs = [
    [FAINT, PAPER],
    [HIGHLIGHT_INK, HIGHLIGHT],
    ...swatches.flatMap(({ fill, line }) => [
      [INK, fill],
      [line, PAPER],
    ]),
  ];
  for (const [text, ground] of pairs) {
    for (const scheme of [0, 1]) {
      const ratio = luminance(text[scheme]) / luminance(ground[scheme]);
      expect(Math.max(ratio, 1 / ratio), text[scheme]).toBeGreaterThanOrEqual(4.5);
    }
  }
});

test('a diagram has the signatures, their hierarchy and their fields', async () => {
  const bundle = await view.diagramBundle(check(modelText('file-system')).model);
  expect(bundle['text/plain']).toMatch(/^abstract sig Entry\n {2}parent: lone Folder\nsig Folder extends Entry\n/);
  for (const text of ['Hidden in Entry', 'Root extends Folder', '>size: Int<', '>parent: lone Folder<', '>abstract<']) {
    expect(bundle['image/svg+xml']).toContain(text);
  }
  const image = atob(/base64,([^"]*)/.exec(bundle['text/html'] as string)![1]);
  expect(image).toMatch(/^<svg [^>]*color-scheme:light dark.*fill:light-dark\(/s);
  expect(bundle['image/svg+xml']).not.toContain('light-dark');
  expect(await view.diagramBundle(check('').model)).toEqual({ 'text/plain': 'The model has no signatures.' });
});
