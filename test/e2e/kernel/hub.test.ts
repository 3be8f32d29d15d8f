// The sample configuration under a real JupyterHub. Only the accounts are replaced: a test may not create any.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { delimiter, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ENDLESS_COMMAND, ENDLESS_MODEL, resultsOf, verdictsOf } from '../../support/kernel-process.js';
import { mustRun, PEWTER, ROOT, scratchFolder, until } from '../../support/pewter.js';
import { captureOutput, freePorts, hasEnded, stopProcess } from '../../support/processes.js';
import { PYTHON_BIN, pythonProgram } from '../support/python.js';
import { kernelManager, runCell } from '../support/services.js';

async function startHub() {
  const [port, hubPort, proxyPort] = await freePorts(3);
  const token = randomUUID();
  const prefix = scratchFolder();
  mustRun(process.execPath, [PEWTER, 'install', '--prefix', prefix, '--timeout', '3', '--memory', '512']);
  const config = `load_subconfig(${JSON.stringify(join(ROOT, 'docs/examples/jupyterhub_config.py'))})
c.JupyterHub.bind_url = "http://127.0.0.1:${port}"
c.JupyterHub.hub_bind_url = "http://127.0.0.1:${hubPort}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:${proxyPort}"
c.JupyterHub.authenticator_class = "null"
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = ${JSON.stringify(join(prefix, '{username}'))}
c.Spawner.args.append("--allow-root")
c.Spawner.environment = {"JUPYTERHUB_ALLOW_TOKEN_IN_URL": "1", "JUPYTER_PATH": ${JSON.stringify(join(prefix, 'share/jupyter'))}}
c.JupyterHub.services = [{"name": "test", "api_token": "${token}"}]
c.JupyterHub.load_roles = [{"name": "test", "services": ["test"], "scopes": ["admin:users", "admin:servers", "access:servers"]}]
`;
  const PATH = [PYTHON_BIN, join(ROOT, 'node_modules/.bin'), process.env.PATH].join(delimiter);
  const hub = spawn(pythonProgram('jupyterhub'), [], {
    cwd: scratchFolder({ 'jupyterhub_config.py': config }),
    env: { ...process.env, PATH },
  });
  onTestFinished(() => stopProcess(hub));
  const log = captureOutput(hub);
  const base = `http://127.0.0.1:${port}/`;
  const ask = (path: string, method = 'GET') =>
    fetch(base + path, { method, headers: { Authorization: `token ${token}` } });
  await until(
    'the hub',
    () =>
      hasEnded(hub) ||
      ask('hub/api/users').then(
        ({ ok }) => ok,
        () => false,
      ),
    180,
  );
  expect(hasEnded(hub), log()).toBe(false);

  return async function logIn(name: string) {
    await ask(`hub/api/users/${name}`, 'POST');
    await ask(`hub/api/users/${name}/server`, 'POST');
    await until(
      `the server of ${name}`,
      async () => (await (await ask(`hub/api/users/${name}`)).json()).servers['']?.ready,
      180,
    );
    const manager = kernelManager(`${base}user/${name}/`, token);
    onTestFinished(() => manager.dispose());
    // With no name, since Alloy is the default.
    return { kernel: await manager.startNew(), page: await (await ask(`user/${name}/lab`)).text() };
  };
}

test('two students each get a capped kernel of their own, and the extension', async () => {
  const logIn = await startHub();
  const [ann, bob] = await Promise.all([logIn('ann'), logIn('bob')]);
  expect(ann.kernel.name).toBe('alloy');
  expect(ann.page).toContain('pewter-lab');
  await runCell(ann.kernel, ENDLESS_MODEL);
  const endless = runCell(ann.kernel, ENDLESS_COMMAND);
  expect(verdictsOf(await runCell(bob.kernel, 'sig A {} run { some A }'))).toEqual([true]);
  expect((await runCell(bob.kernel, 'run apart')).reply.status).toBe('error');
  expect(resultsOf(await endless)[0].outcome).toBe('timeout');
  await Promise.all([ann.kernel.shutdown(), bob.kernel.shutdown()]);
}, 480_000);
