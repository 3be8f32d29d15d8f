// The interpreter as the kernel's language. It uses no API of Node's: JupyterLite shares it.
import type {
  Execution,
  Failure as KernelFailure,
  Output as KernelOutput,
  Language,
} from '../../../kernel/language.js';
import { isJsonObject } from '../../../kernel/message.js';
import type { Completeness, ExecuteRequest, Failure, Interpreter, MimeBundle, Output } from '../../notebook/api.js';
import { CellFailure, jupyterFailure } from '../../notebook/document/failure.js';
import { LANGUAGE_INFO } from '../../notebook/document/ipynb.js';
import { COMM_TARGET } from '../../notebook/protocol.js';
import { normalizeLineEnds } from '../../syntax/decode.js';
import { parseExpression } from '../../syntax/parser.js';
import { stringsIn } from '../../util/json.js';

/** An interpreter, which may be on another thread. */
type ServedInterpreter = Omit<Interpreter, 'isComplete' | 'setDocument'> & {
  isComplete(code: string): Completeness | Promise<Completeness>;
};

interface LanguageOptions {
  /** The name of the Pygments lexer. */
  readonly lexer?: string;
  /** Leaves the SVG out of an output that has a LaTeX form. */
  readonly prefersLatex?: boolean;
}

export function alloyLanguage(
  interpreter: ServedInterpreter,
  version: string,
  options: LanguageOptions = {},
): Language {
  const { lexer = LANGUAGE_INFO.pygments_lexer, prefersLatex } = options;
  return {
    info: {
      implementation: 'pewter',
      implementation_version: version,
      language_info: { ...LANGUAGE_INFO, pygments_lexer: lexer },
      banner: `Pewter ${version}, for Alloy 6. Type %help to begin.`,
      help_links: [{ text: 'The Alloy Language', url: 'https://alloytools.org/spec.html' }],
    },
    async execute(execution, output) {
      const request = requestOf(execution);
      const send = (sent: Output): void => forward(prefersLatex ? withoutSvg(sent) : sent, output);
      const settled = request.cellId === undefined ? new SettledOutputs(send) : undefined;
      const reply = await interpreter.execute(request, settled ?? { output: send });
      settled?.flush();
      return reply.status === 'ok' ? undefined : failureOf(reply);
    },
    async evaluate(code) {
      // Anything else could change the model.
      const { expr, diagnostics } = parseExpression({ name: 'expression', text: normalizeLineEnds(code) });
      if (!expr) return { failure: failureOf(jupyterFailure(new CellFailure(diagnostics))) };
      // The value comes last, after any notices.
      let data: MimeBundle = {};
      const reply = await interpreter.execute(
        { code },
        { output: (sent) => void ('data' in sent && (data = sent.data)) },
      );
      return reply.status === 'ok' ? { data } : { failure: failureOf(reply) };
    },
    complete: (code, cursor) => interpreter.complete({ code, cursor }),
    inspect: (code, cursor) => interpreter.inspect({ code, cursor }),
    isComplete: (code) => interpreter.isComplete(code),
    openComm(target, comm) {
      if (target !== COMM_TARGET) return undefined;
      const end = interpreter.openComm((message) => comm.send(message));
      return { onMessage: (data) => end.receive(data), onClose: () => end.close() };
    },
    interrupt: () => interpreter.interrupt(),
    close: () => interpreter.dispose(),
  };
}

/**
 * Sends each output once, in its final form. Clients that send no cell id either ignore updates (`jupyter console`,
 * nbval) or have nobody watching (nbclient). An output is final once the next has come, or the cell has ended.
 */
class SettledOutputs {
  private held: Extract<Output, { type: 'display_data' }> | undefined;

  constructor(private readonly send: (output: Output) => void) {}

  output(output: Output): void {
    if (output.type === 'update_display_data' && output.displayId === this.held?.displayId) {
      this.held = { ...output, type: 'display_data' };
      return;
    }
    this.flush();
    if (output.type === 'display_data') this.held = output;
    else this.send(output);
  }

  flush(): void {
    // A blank one is what is left of progress that nothing replaced.
    if (this.held && this.held.data['text/plain'] !== '') this.send(this.held);
    this.held = undefined;
  }
}

function withoutSvg(output: Output): Output {
  if (!('data' in output) || !output.data['text/latex']) return output;
  return { ...output, data: { ...output.data, 'image/svg+xml': undefined } };
}

function failureOf({ ename, evalue, traceback }: Failure): KernelFailure {
  return { name: ename, message: evalue, traceback };
}

function requestOf({ code, metadata, count }: Execution): ExecuteRequest {
  const { cellId, colab, deletedCells, tags } = metadata;
  return {
    code,
    cellId: stringsIn([cellId, isJsonObject(colab) && colab.cell_id])[0],
    deletedCells: Array.isArray(deletedCells) ? stringsIn(deletedCells) : undefined,
    tags: stringsIn(tags),
    executionCount: count,
  };
}

function forward(sent: Output, output: KernelOutput): void {
  switch (sent.type) {
    case 'display_data':
      return output.display({ data: sent.data, id: sent.displayId });
    case 'update_display_data':
      return output.update({ data: sent.data, id: sent.displayId });
    case 'execute_result':
      return output.result({ data: sent.data });
    case 'error':
      return output.error(failureOf(sent));
  }
}
