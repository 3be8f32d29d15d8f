// Kernels driven through a server with @jupyterlab/services, as JupyterLab drives them.
import { KernelManager, ServerConnection, type Kernel } from '@jupyterlab/services';
import type { Json } from '../../support/kernel-client.js';

export function kernelManager(baseUrl: string, token: string): KernelManager {
  const wsUrl = baseUrl.replace(/^http/, 'ws');
  return new KernelManager({
    serverSettings: ServerConnection.makeSettings({ baseUrl, wsUrl, token, appendToken: true }),
  });
}

export async function runCell(kernel: Kernel.IKernelConnection, code: string, metadata: Json = {}) {
  const future = kernel.requestExecute({ code }, true, metadata);
  const published: { type: string; content: Json }[] = [];
  future.onIOPub = ({ header, content }) => void published.push({ type: header.msg_type, content });
  const reply: Json = (await future.done).content;
  return { reply, published };
}
