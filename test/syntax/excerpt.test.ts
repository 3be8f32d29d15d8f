import { expect, it } from 'vitest';
import { renderDiagnostic } from '../../src/syntax/excerpt.js';
import { sourceOf } from './support.js';

/** The span between « and ». */
function marked(text: string, name?: string) {
  return { source: sourceOf(text.replace(/[«»]/g, ''), name), start: text.indexOf('«'), end: text.indexOf('»') - 1 };
}

/** The lines of an error at the marked span, without its message. */
function excerpt(text: string, options = {}) {
  return renderDiagnostic({ severity: 'error', code: 'x', message: '', span: marked(text) }, options)
    .split('\n')
    .slice(1);
}

it('shows the place, related places, advice and fixes', () => {
  const span = marked('sig A {}\nfact { some «B» }');
  const related = [{ span: marked('sig «C» {}', 'cell 1'), message: 'declared here' }];
  const fixes = [{ title: 'Write `C`', span, replacement: 'C' }];
  expect(renderDiagnostic({ severity: 'error', code: 'x', message: 'Unknown.\nTry C.', span, related, fixes })).toBe(
    [
      'error: Unknown.',
      ' --> model.als:2:13',
      '2 | fact { some B }',
      '  |             ^',
      ' --> cell 1:1:5',
      '1 | sig C {}',
      '  |     - declared here',
      '  Try C.',
      '  fix: Write `C`',
    ].join('\n'),
  );
});

it('aligns the underline past tabs, wide characters and accents', () => {
  expect(excerpt('\t人e\u0301 «ab»')[2]).toBe(`  | ${' '.repeat(8)}^^`);
});

it('lets no control character through', () => {
  const span = marked('«a» \x1b[2J\u202e\x9b', 'x\x07.als');
  const text = renderDiagnostic({ severity: 'warning', code: 'x', message: 'Bad \x1b]0;', span });
  expect(text).toContain('a <U+001B>[2J<U+202E><U+009B>');
  expect(text.replaceAll('\n', '')).not.toMatch(/\p{C}/u);
});

it('colours only when asked', () => {
  expect(excerpt('«a»', { color: true })[2]).toContain('\x1b[1;31m^');
  expect(excerpt('«a»')[2]).toBe('  | ^');
});

it('shows a window on a long line', () => {
  const [, line, underline] = excerpt(`${'a '.repeat(5000)}«here»${' b'.repeat(5000)}`);
  expect(line).toMatch(/^1 \| ….{100,115}…$/);
  expect(underline.indexOf('^^^^')).toBe(line.indexOf('here'));
});

it('leaves out the middle of a long span', () => {
  const shown = excerpt(`«${'a\n'.repeat(30)}z»`);
  expect(shown.filter((line) => /^ ?\d|^\.\.\./.test(line))).toEqual([' 1 | a', ' 2 | a', ' 3 | a', '...', '31 | z']);
});
