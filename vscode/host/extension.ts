// The extension's entry point.
import * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { builtPath } from '../../src/cli/package.js';
import { registerNotebooks } from './controller.js';
import { registerPanels, RUN_COMMAND } from './panel.js';

let client: LanguageClient | undefined;

export function activate(context: vscode.ExtensionContext): void {
  registerNotebooks(context);
  registerPanels(context);
  context.subscriptions.push(
    vscode.workspace.onDidOpenTextDocument(startServerFor),
    vscode.workspace.onDidSaveTextDocument(startServerFor),
  );
  vscode.workspace.textDocuments.forEach(startServerFor);
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}

/** The server runs on VS Code's own Node.js, and only once there is some Alloy to check. */
function startServerFor(document: vscode.TextDocument): void {
  if (client) return;
  const isLiterate = document.languageId === 'markdown' && /^\s*```.*\balloy\b/im.test(document.getText());
  if (document.languageId !== 'alloy' && !isLiterate) return;
  const files = ['file', 'untitled'].flatMap((scheme) =>
    ['alloy', 'markdown'].map((language) => ({ scheme, language })),
  );
  client = new LanguageClient(
    'pewter',
    'Pewter',
    { module: builtPath('pewter.js'), args: ['lsp'], transport: TransportKind.stdio },
    {
      documentSelector: [...files, { notebook: '*', language: 'alloy' }],
      initializationOptions: { runCommand: RUN_COMMAND },
    },
  );
  void client.start();
}
