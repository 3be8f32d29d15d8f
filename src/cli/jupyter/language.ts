// The interpreter as the kernel's language. It uses no API of Node's: JupyterLite shares it.
import type { Execution, Output as KernelOutput, Language } from '../../../kernel/language.js';
import { isJsonObject } from '../../../kernel/message.js';
import type { Completeness, ExecuteRequest, Interpreter, Output } from '../../notebook/api.js';
import { LANGUAGE_INFO } from '../../notebook/document/ipynb.js';
import { COMM_TARGET } from '../../notebook/protocol.js';
import { stringsIn } from '../../util/json.js';

/** An interpreter, which may be on another thread. */
type ServedInterpreter = Omit<Interpreter, 'isComplete' | 'setDocument'> & {
  isComplete(code: string): Completeness | Promise<Completeness>;
};

export function alloyLanguage(interpreter: ServedInterpreter, version: string): Language {
  return {
    info: {
      implementation: 'pewter',
      implementation_version: version,
      language_info: LANGUAGE_INFO,
      banner: `Pewter ${version}, for Alloy 6. Type %help to begin.`,
      help_links: [{ text: 'The Alloy Language', url: 'https://alloytools.org/spec.html' }],
    },
    async execute(execution, output) {
      const reply = await interpreter.execute(requestOf(execution), { output: (sent) => forward(sent, output) });
      if (reply.status === 'ok') return undefined;
      return { name: reply.ename, message: reply.evalue, traceback: reply.traceback };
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
      return output.error({ name: sent.ename, message: sent.evalue, traceback: sent.traceback });
  }
}
