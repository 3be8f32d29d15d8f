// The viewer as a renderer of notebook outputs.
import type { ActivationFunction } from 'vscode-notebook-renderer';
import { Viewers } from './viewers.js';

export const activate: ActivationFunction = (context) => {
  const viewers = new Viewers(context.postMessage, true);
  context.onDidReceiveMessage?.((message) => viewers.receive(message));
  return {
    renderOutputItem: (item, element) => viewers.show(item.id, element, item.json()),
    disposeOutputItem: (id) => viewers.remove(id),
  };
};
