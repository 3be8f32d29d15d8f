import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { pewter, PEWTER, ROOT, scratchFolder, writeFiles } from '../support/pewter.js';

const readJson = (...path: string[]) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** A user with no Python, and nothing installed. */
function newUser() {
  const home = scratchFolder();
  const unset = { VIRTUAL_ENV: '', CONDA_PREFIX: '', JUPYTER_PATH: '', XDG_DATA_HOME: '', LOCALAPPDATA: '' };
  const data = join(home, 'data');
  const env = { ...unset, PATH: '', HOME: home, USERPROFILE: home, JUPYTER_DATA_DIR: data };
  return { home, data, run: (args: string[], more = {}) => pewter(args, { cwd: home, env: { ...env, ...more } }) };
}

describe('help', () => {
  test('every command has its own, and the manual knows each of its flags', () => {
    const manual = readFileSync(join(ROOT, 'docs/command-line.md'), 'utf8');
    const names = [...pewter(['--help']).stdout.matchAll(/^ {2}(\w+) {2}/gm)].map(([, name]) => name);
    expect(names).toEqual(expect.arrayContaining(['run', 'lab', 'install', 'uninstall', 'doctor', 'kernel']));
    for (const name of names) {
      const { status, stdout } = pewter([name, '--help']);
      expect([status, stdout]).toEqual([0, expect.stringMatching(`^Usage: pewter ${name}`)]);
      for (const word of [`pewter ${name}`, ...(stdout.match(/--[a-z-]+/g) ?? [])]) expect(manual).toContain(word);
    }
  });

  test("--version is the package's", () => {
    expect(pewter(['--version']).stdout).toBe(`${readJson(ROOT, 'package.json').version}\n`);
  });

  test.each([
    [[], 'Usage: pewter COMMAND'],
    [['model.als'], "Did you mean 'pewter run model.als'?"],
    [['run'], 'Name a file'],
    [['run', 'a.als', '--jsno'], "Unknown option '--jsno'."],
    [['run', 'a.als', '--timeout', 'soon'], '--timeout takes a number of seconds'],
    [['run', 'a.als', '--count', '1.5'], '--count takes a whole number'],
    [['run', 'a.als', '--overflow', 'no'], "'wrap' or 'forbid'"],
    [['install', '--user', '--prefix', 'x'], 'only one of'],
    [['install', 'now'], "Unexpected argument 'now'"],
    [['install', '--sys-prefix'], 'No Python environment'],
    [['lab', 'none.ipynb'], 'no file or folder none.ipynb'],
  ])('pewter %j is refused', (args, message) => {
    expect(newUser().run(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  });
});

describe('install', () => {
  test('writes a kernelspec with absolute paths and caps, and the extension; uninstall removes both', () => {
    const { data, run } = newUser();
    writeFiles(data, { 'labextensions/pewter-lab/stale.js': '', 'kernels/python3/kernel.json': '{}' });
    expect(run(['install', '--timeout', '60', '--memory', '512']).status).toBe(0);
    expect(readJson(data, 'kernels/alloy/kernel.json')).toMatchObject({
      argv: [process.execPath, PEWTER, 'kernel', '{connection_file}', '--timeout', '60', '--memory', '512'],
      display_name: 'Alloy (Pewter)',
      language: 'alloy',
      interrupt_mode: 'message',
    });
    const has = (path: string) => existsSync(join(data, path));
    expect(['package.json', 'stale.js'].map((file) => has(`labextensions/pewter-lab/${file}`))).toEqual([true, false]);
    expect(run(['uninstall']).status).toBe(0);
    expect(['kernels/alloy', 'labextensions/pewter-lab', 'kernels/python3'].map(has)).toEqual([false, false, true]);
    expect(run(['uninstall'])).toMatchObject({ status: 0, stdout: expect.stringContaining('not installed') });
  });

  test("uninstall leaves another project's kernel of the same name, and install says that it replaces one", () => {
    const { data, run } = newUser();
    writeFiles(data, { 'kernels/alloy/kernel.json': '{"argv": ["java"]}' });
    expect(run(['uninstall'])).toMatchObject({ status: 0, stdout: expect.stringContaining('another Alloy kernel') });
    expect(readJson(data, 'kernels/alloy/kernel.json').argv).toEqual(['java']);
    expect(run(['install']).stdout).toContain('in place of another Alloy kernel');
  });

  test('--prefix and --sys-prefix', () => {
    const { home, run } = newUser();
    run(['install', '--prefix', 'a b']);
    run(['install', '--sys-prefix'], { VIRTUAL_ENV: join(home, 'env') });
    for (const prefix of ['a b', 'env'])
      expect(readJson(home, prefix, 'share/jupyter/kernels/alloy/kernel.json')).toBeTruthy();
  });

  test('a folder that cannot be made is named', () => {
    const { home, run } = newUser();
    writeFiles(home, { file: '' });
    expect(run(['install', '--prefix', 'file'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Cannot install'),
    });
  });
});

test('doctor names what is missing or stale, and how to mend it', () => {
  const { data, run } = newUser();
  const finding = (name: string) =>
    new RegExp(`^(\\w+) +${name} +(.*\\n(?: .*)?)`, 'm').exec(run(['doctor']).stdout)!.slice(1);
  expect(run(['doctor']).status).toBe(1);
  expect(finding('Solver')[0]).toBe('ok');
  expect(finding('JupyterLab')).toEqual(['PROBLEM', expect.stringContaining("'pewter lab'")]);
  expect(finding('Kernel')).toEqual(['PROBLEM', expect.stringContaining("'pewter install'")]);
  run(['install']);
  expect([finding('Kernel')[0], finding('Extension')[0]]).toEqual(['ok', 'ok']);

  const spec = readJson(data, 'kernels/alloy/kernel.json');
  const kernelFinding = (text: string) => (
    writeFiles(data, { 'kernels/alloy/kernel.json': text }),
    finding('Kernel')[1]
  );
  expect(kernelFinding(JSON.stringify({ ...spec, argv: ['/old/node', PEWTER] }))).toContain('/old/node, which is gone');
  expect(kernelFinding(JSON.stringify({ ...spec, metadata: { pewter: { version: '0.0.1' } } }))).toContain(
    'version 0.0.1',
  );
  expect(kernelFinding('{')).toContain('is damaged');
  rmSync(join(data, 'labextensions/pewter-lab/static'), { recursive: true });
  expect(finding('Extension')).toEqual(['PROBLEM', expect.stringContaining('is damaged')]);
});

test('lab says why Jupyter cannot be had', () => {
  expect(newUser().run(['lab'])).toMatchObject({ status: 4, stderr: expect.stringContaining('needs Python') });
});
