import { createConnection } from 'vscode-languageserver/node';
import { parseArguments, type Command } from '../command.js';
import { LanguageServer } from './server.js';

export const lsp: Command = {
  help: `Usage: pewter lsp

Serves the Language Server Protocol on standard input and output. An editor runs this itself.
It gives errors with fixes, hover, completion, go to declaration, references, rename and an outline,
in .als and .md files and in the cells of notebooks.`,

  run(args) {
    // Many editors add these two. The library reads the second itself, and ends the server when that process ends.
    parseArguments(args, { stdio: { type: 'boolean' }, clientProcessId: { type: 'string' } }, 0);
    const connection = createConnection(process.stdin, process.stdout);
    new LanguageServer(connection);
    connection.listen();
    // The library ends the process, with the status that the protocol asks for.
    return new Promise(() => undefined);
  },
};
