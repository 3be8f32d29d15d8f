import { readConnection, SetupError } from '../../../kernel/connection.js';
import { thisSystem } from '../../../kernel/paths.js';
import { CommandError, EXIT, parseArguments, UsageError, type Command } from '../command.js';
import { folderFiles } from '../host/files.js';
import { coresFor, resourcesOfOneSolver } from '../host/resources.js';
import { workerSolving } from '../host/threads.js';
import { VERSION } from '../package.js';
import { CAP_HELP, CAP_OPTIONS, readCaps } from './caps.js';
import { alloyLanguage } from './language.js';
import { pipPython } from './python.js';
import { zeromqFault } from './registration.js';

export const kernel: Command = {
  help: `Usage: pewter kernel CONNECTION_FILE [OPTION...]

Serves the Jupyter protocol. Jupyter runs this itself, from the kernelspec that 'pewter install' writes.

${CAP_HELP}`,

  async run(args) {
    // `jupyter run` and `jupyter console` pass their own remaining arguments on to the kernel.
    const { values, positionals } = parseArguments(args, CAP_OPTIONS);
    const { timeoutSeconds, memoryMb, jobs, solver } = readCaps(values);
    if (!positionals.length) throw new UsageError('Name the connection file.');
    try {
      const connection = readConnection(positionals[0]);
      // First, so that the solver's thread starts while the sockets are loaded and bound.
      const { createInterpreter } = await import('../../notebook/interpreter.js');
      // Racers count against the cap on memory, so with them a command could fail that would otherwise succeed.
      const cores = coresFor(jobs ?? (memoryMb && 1));
      const solving = workerSolving(memoryMb, () => resourcesOfOneSolver(cores, solver));
      const interpreter = createInterpreter({ files: folderFiles(process.cwd()), solving, timeoutSeconds });
      const fault = await zeromqFault();
      if (fault) throw new CommandError(fault);
      const { serve } = await import('../../../kernel/serve.js');
      // Only the Python package brings Pewter's own Pygments lexer.
      const lexer = pipPython(thisSystem()) && 'pewter';
      // For a PDF, Quarto would choose the SVG, which has no verdict.
      const prefersLatex = process.env.QUARTO_FIG_FORMAT === 'pdf';
      await serve(connection, alloyLanguage(interpreter, VERSION, { lexer, prefersLatex }));
      return EXIT.ok;
    } catch (error) {
      throw error instanceof SetupError ? new CommandError(error.message) : error;
    }
  },
};
