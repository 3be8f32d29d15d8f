// The extension that adds the Alloy kernel to JupyterLite.
import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { IKernelClient, IKernelSpecs } from '@jupyterlite/services';
import logo from '../../src/cli/jupyter/logos/logo-svg.svg?raw';
import type { LiteKernel } from './kernel.js';

const LOGO_URL = `data:image/svg+xml,${encodeURIComponent(logo)}`;

const plugin: JupyterFrontEndPlugin<void> = {
  id: 'pewter-lite:kernel',
  description: 'Runs Alloy in the browser.',
  autoStart: true,
  requires: [IKernelSpecs, IKernelClient],
  activate(app, specs: IKernelSpecs, client: IKernelClient) {
    const running = new Map<string, LiteKernel>();
    specs.register({
      spec: {
        name: 'alloy',
        display_name: 'Alloy (Pewter)',
        language: 'alloy',
        argv: [],
        resources: { 'logo-32x32': LOGO_URL, 'logo-64x64': LOGO_URL },
      },
      async create(options) {
        const { LiteKernel } = await import('./kernel.js');
        const kernel = new LiteKernel(options, app.serviceManager.contents);
        running.set(kernel.id, kernel);
        kernel.disposed.connect(() => running.delete(kernel.id));
        return kernel;
      },
    });

    // JupyterLite's interrupt only drops queued cells, and offers no way for a kernel to hear of it.
    const dropQueued = client.interrupt.bind(client);
    client.interrupt = (id) => {
      running.get(id)?.interrupt();
      return dropQueued(id);
    };
  },
};

export default plugin;
