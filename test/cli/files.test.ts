import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join, posix, win32 } from 'node:path';
import { describe, expect, test } from 'vitest';
import { confinedReader, isWithin, readFile, writeFileAtomically, writeFiles } from '../../src/cli/host/files.js';
import { candidatesOnPath } from '../../src/cli/host/programs.js';
import { privateEnvironment, programIn } from '../../src/cli/jupyter/python.js';
import { parseTarget } from '../../src/cli/run/target.js';
import { scratchFolder } from '../support/pewter.js';

const withLinks = test.runIf(process.platform !== 'win32');

withLinks('a write keeps permissions and links, and leaves nothing behind', () => {
  const folder = scratchFolder({ 'real.als': 'old' });
  chmodSync(join(folder, 'real.als'), 0o600);
  symlinkSync('real.als', join(folder, 'link.als'));
  writeFileAtomically(join(folder, 'link.als'), 'new');
  expect(readFileSync(join(folder, 'real.als'), 'utf8')).toBe('new');
  expect(statSync(join(folder, 'real.als')).mode & 0o777).toBe(0o600);
  expect(lstatSync(join(folder, 'link.als')).isSymbolicLink()).toBe(true);
  expect(readdirSync(folder).sort()).toEqual(['link.als', 'real.als']);
});

test('what cannot be read or written is named with its cause', () => {
  const folder = scratchFolder({ 'sub/a': '' });
  expect(readFile(join(folder, 'none.als'))).toBeUndefined();
  expect(() => readFile(join(folder, 'sub'), 'sub')).toThrow('Cannot read sub: it is a folder.');
  expect(() => writeFileAtomically(join(folder, 'sub'), '', 'sub')).toThrow('Cannot write sub: it is a folder.');
  expect(() => writeFileAtomically(join(folder, 'no/a.als'), '')).toThrow('its folder does not exist');
});

withLinks('a confined reader gives the same refusal for whatever is outside, there or not', () => {
  const top = scratchFolder({ 'ann/lib/a.als': 'mine', 'ann/..b.als': 'mine', 'anna/a.als': 'hers' });
  symlinkSync('../anna/a.als', join(top, 'ann/file.als'));
  symlinkSync('../anna', join(top, 'ann/folder'));
  symlinkSync('lib/a.als', join(top, 'ann/inside.als'));
  const read = (path: string) => confinedReader(join(top, 'ann'))(join(top, 'ann', path));
  for (const path of ['lib/a.als', '..b.als', 'inside.als', '../ann/lib/a.als']) expect(`${read(path)}`).toBe('mine');
  expect(read('absent.als')).toBeUndefined();
  for (const path of ['../anna/a.als', '../anna/absent.als', 'file.als', 'folder/a.als', 'folder/absent.als']) {
    expect(() => read(path)).toThrow("outside the submission's folder");
  }
});

test.each([
  [win32, 'C:\\Class\\Zoë', 'c:/class/zoë/lib/a.als', true],
  [win32, 'C:\\Class\\Zoë', 'C:\\Class\\Zoë\\..\\Bob\\a.als', false],
  [win32, 'C:\\Class\\Zoë', 'D:\\Class\\Zoë\\a.als', false],
  [win32, 'C:\\Class\\Zoë', '\\\\server\\share\\a.als', false],
  [posix, '/Users/zoë b', '/Users/zoë b/a.als', true],
  [posix, '/Users/zoë', '/Users/zoë b/a.als', false],
])('isWithin, case %#', (paths, folder, path, within) => {
  expect(isWithin(folder, path, paths)).toBe(within);
});

test.each([
  ['C:\\My Models\\a.als', { file: 'C:\\My Models\\a.als' }],
  ['C:\\My Models\\a.als::show', { file: 'C:\\My Models\\a.als', only: 'show' }],
  ['a::b/c.als::10', { file: 'a::b/c.als', only: 10 }],
  ['odd::name.als', { file: 'odd::name.als' }],
])('the target %s', (text, target) => {
  expect(parseTarget(text, (path) => path === 'odd::name.als')).toEqual(target);
});

test('programs are found as Windows and macOS lay them out, and never in the working folder', () => {
  const windows = { platform: 'win32', home: 'C:\\Users\\Zoë B', env: { Path: '"C:\\Program Files\\Py";.;' } } as const;
  expect(candidatesOnPath(windows, 'python')).toEqual(['C:\\Program Files\\Py\\python.exe']);
  expect(programIn(windows, privateEnvironment(windows), 'jupyter-lab')).toBe(
    'C:\\Users\\Zoë B\\AppData\\Local\\pewter\\python\\Scripts\\jupyter-lab.exe',
  );
  const mac = { platform: 'darwin', home: '/Users/zoë', env: { PATH: '/opt/homebrew/bin::bin' } } as const;
  expect(candidatesOnPath(mac, 'python3')).toEqual(['/opt/homebrew/bin/python3']);
  expect(programIn(mac, privateEnvironment(mac), 'python')).toBe(
    '/Users/zoë/Library/Application Support/pewter/python/bin/python',
  );
});

describe('a write of several files', () => {
  const contents = (folder: string) =>
    Object.fromEntries(
      readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => [
        name.replaceAll('\\', '/'),
        statSync(join(folder, name)).isFile() && readFileSync(join(folder, name), 'utf8'),
      ]),
    );
  const write = (folder: string, ...names: string[]) =>
    writeFiles(names.map((name) => ({ path: join(folder, name), content: 'new', shown: name })));

  test('makes their folders, and leaves nothing else', () => {
    const folder = scratchFolder({ 'a.als': 'old' });
    write(folder, 'a.als', 'x/y/b.als');
    expect(contents(folder)).toEqual({ 'a.als': 'new', x: false, 'x/y': false, 'x/y/b.als': 'new' });
  });

  test.each([
    ['while it stages them', ['sub']],
    ['for a file that is in the way of a folder', ['sub/c.als/d.als']],
    ['for a file that is named twice', ['sub/../a.als']],
    // The folder is made for the second, and is in the way of the first only when that is renamed.
    ['while it renames them', ['late', 'late/d.als']],
  ])('changes nothing when it fails %s', (_, names) => {
    const folder = scratchFolder({ 'a.als': 'old', 'sub/c.als': 'old' });
    const before = contents(folder);
    expect(() => write(folder, 'a.als', 'x/y/b.als', ...names)).toThrow('Nothing was changed.');
    expect(contents(folder)).toEqual(before);
  });
});
