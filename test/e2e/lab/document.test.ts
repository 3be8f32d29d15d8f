// No hidden state: a cell sees the cells above it as they stand, and a result says when they have changed.
import { describe, expect, it } from 'vitest';
import { mustRun } from '../../support/pewter.js';
import { eventually, useLab } from './lab.js';
import type { NotebookPage } from './notebook-page.js';

const lab = useLab();

const FOUND = /Instance found/;
const NONE = /No instance/;

const staleBanner = (notebook: NotebookPage, index: number) => notebook.output(index).getByText('Stale:');

/** A server's only child, in these tests, is the kernel of the notebook on show. */
const kernelProcessOf = (server: number) => Number(mustRun('pgrep', ['-P', String(server), '-n']));

async function verdict(notebook: NotebookPage, index: number, expected: RegExp) {
  await notebook.run(index);
  await notebook.shows(index, expected);
}

describe('a command', () => {
  it('sees cells that were never run, and an edit made just before it', async () => {
    const notebook = await lab.notebook(['sig A {}', 'fact { no A }', 'run { some A }']);
    await verdict(notebook, 2, NONE);
    // In one turn of the page, so that only the flush before execution can have sent the edit.
    await lab.inPanel(`{
      panel.model.cells.get(1).sharedModel.setSource('fact { one A }');
      void jupyterapp.commands.execute('notebook:run-cell');
    }`);
    await notebook.shows(2, FOUND);
  });

  it('forgets a cell that is deleted, moved below it or made prose, and sees it again after an undo', async () => {
    const notebook = await lab.notebook(['sig A {}', 'fact { no A }', 'run { some A }']);
    const onFact = async (command: string) => {
      await notebook.editor(1).click();
      await lab.command(command);
    };
    await notebook.run(1);
    await onFact('notebook:delete-cell');
    await verdict(notebook, 1, FOUND);
    await lab.command('notebook:undo-cell-action');
    await verdict(notebook, 2, NONE);
    await onFact('notebook:move-cell-down');
    await verdict(notebook, 1, FOUND);
    await onFact('notebook:move-cell-down');
    await verdict(notebook, 2, NONE);
    await onFact('notebook:change-cell-to-raw');
    await verdict(notebook, 2, FOUND);
  });

  it('needs no other cell to be run after a restart', async () => {
    const notebook = await lab.notebook(['sig A {}', 'fact { no A }', '', 'run { some A }']);
    await notebook.run(0);
    await notebook.restart();
    await verdict(notebook, 3, NONE);
  });

  it('needs none after a restart that another client asked for', async () => {
    const notebook = await lab.notebook(['sig A {}', 'run { some A }', 'run { one A and no A }']);
    await verdict(notebook, 1, FOUND);
    const id = await lab.inPanel<string>('panel.sessionContext.session.kernel.id');
    await fetch(lab.server.url(`api/kernels/${id}/restart`), { method: 'POST' });
    // The server may lose a message or two while its sockets find the new process.
    await lab.inPanel(`new Promise((answered) => {
      const ask = () => panel.sessionContext.session.kernel.requestKernelInfo();
      const timer = setInterval(() => ask().then(() => answered(clearInterval(timer)), () => {}), 500);
    })`);
    await verdict(notebook, 2, NONE);
  });

  it('sees what was edited while the connection was down', async () => {
    const notebook = await lab.notebook(['sig A {}', '', 'run { some A }']);
    await verdict(notebook, 2, FOUND);
    await lab.inPanel(`{
      void panel.sessionContext.session.kernel.reconnect();
      panel.model.cells.get(1).sharedModel.setSource('fact { no A }');
    }`);
    await staleBanner(notebook, 2).waitFor();
    await verdict(notebook, 2, NONE);
  });
});

describe('a result', () => {
  it('goes stale with the model, comes back with an undo, and can be run again', async () => {
    const notebook = await lab.notebook(['sig A {}', 'fact { lone A }', 'run { some A }']);
    await verdict(notebook, 2, FOUND);
    await notebook.write(1, 'fact { no A }');
    await staleBanner(notebook, 2).waitFor();
    expect(await notebook.button(2, 'Next').isDisabled()).toBe(true);
    await notebook.write(1, 'fact { lone A }');
    await staleBanner(notebook, 2).waitFor({ state: 'detached' });

    await notebook.write(1, 'fact { no A }');
    await notebook.button(2, 'Run again').click();
    await notebook.shows(2, NONE);
    expect(await staleBanner(notebook, 2).count()).toBe(0);
  });

  it('stays fresh through a change to a comment, or to a predicate that it does not use', async () => {
    const notebook = await lab.notebook(['sig A {}', 'pred p { some A }', 'run { some A }', 'run p']);
    await verdict(notebook, 2, FOUND);
    await verdict(notebook, 3, FOUND);
    await notebook.write(0, '// Things.\nsig A {  }');
    await notebook.write(1, 'pred p { one A }');
    await staleBanner(notebook, 3).waitFor();
    expect(await staleBanner(notebook, 2).count()).toBe(0);
  });

  it('goes stale when a file that it opens is saved', async () => {
    lab.write({ 'things.als': 'sig A {}' });
    const notebook = await lab.notebook(['open things', 'run { some A }']);
    await verdict(notebook, 1, FOUND);
    await lab.inPanel(`jupyterapp.serviceManager.contents.save('things.als', {
      type: 'file', format: 'text', content: 'sig A {} fact { no A }' }).then(() => {})`);
    await notebook.button(1, 'Run again').click();
    await notebook.shows(1, NONE);
  });

  it('leads from its explanation to the place that it quotes', async () => {
    const notebook = await lab.notebook(['sig A {}', '-- 😀\nfact { /* 😀 */ no A }', 'run { some A }']);
    await verdict(notebook, 2, NONE);
    await notebook
      .output(2)
      .getByRole('button', { name: /cell 2, line 2/ })
      .click();
    await eventually(() => lab.page.evaluate(() => getSelection()?.toString())).toBe('no A');
  });

  it('is run again by a kernel that died and was replaced', async () => {
    const notebook = await lab.notebook(['sig A {}', 'run { some A }']);
    await verdict(notebook, 1, FOUND);
    process.kill(kernelProcessOf(lab.server.process.pid!), 'SIGKILL');
    await lab.page.locator('.jp-Dialog .jp-mod-accept').click();
    await notebook.write(0, 'sig A {} fact { no A }');
    await notebook.button(1, 'Run again').click();
    await notebook.shows(1, NONE);
  });

  it('is known to be stale when its notebook is opened with a new kernel', async () => {
    const notebook = await lab.notebook(['sig A {}', 'run { some A }', 'fact { lone A }', 'run { some A }']);
    await verdict(notebook, 1, FOUND);
    await verdict(notebook, 3, FOUND);
    await notebook.write(2, 'fact { no A }');
    const { path } = await lab.saved();
    await lab.inPanel('panel.sessionContext.shutdown()');
    await lab.closeAll();
    await lab.open(path);
    await staleBanner(notebook, 3).waitFor();
    await notebook.drawn(1);
    expect(await staleBanner(notebook, 1).count()).toBe(0);
    await eventually(() => lab.inPanel('panel.model.dirty')).toBe(false);
  });
});
