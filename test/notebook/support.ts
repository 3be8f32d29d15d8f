// An interpreter on this thread, with files in memory, driven as each kind of front end would drive it.
import { onTestFinished } from 'vitest';
import { createEngine } from '../../src/engine/engine.js';
import type { ExecuteRequest, InterpreterOptions, Output, Report } from '../../src/notebook/api.js';
import type { Host } from '../../src/notebook/host.js';
import { createInterpreter } from '../../src/notebook/interpreter.js';
import { savedOutputs } from '../../src/notebook/run.js';
import { RESULT_MIME, type Result } from '../../src/view/index.js';

const engine = createEngine();

export type Disk = Record<string, string | Uint8Array>;

export function hostOver(disk: Disk = {}): Host {
  return {
    files: {
      read(path) {
        const content = Object.hasOwn(disk, path) ? disk[path] : undefined;
        return typeof content === 'string' ? new TextEncoder().encode(content) : content;
      },
      write: (path, text) => void (disk[path] = text),
    },
    solving: { engine: () => engine },
  };
}

/** Finds other instances first, as another version of the engine might. */
export function otherEngine(seed: number): Pick<Host, 'solving'> {
  const seeded = engine.then((it): typeof it => ({
    ...it,
    search: (model, command, options, control) => it.search(model, command, { ...options, seed }, control),
  }));
  return { solving: { engine: () => seeded } };
}

/** With no ids until a request has one, as under nbclient. */
export function kernel(host: Partial<Host> = {}, options: InterpreterOptions = {}) {
  const interpreter = createInterpreter({ ...hostOver(), ...host }, options);
  onTestFinished(() => interpreter.dispose());

  async function run(code: string, request: Partial<ExecuteRequest> = {}) {
    const outputs: Output[] = [];
    const reports: Report[] = [];
    const listener = { output: (each: Output) => outputs.push(each), report: (each: Report) => reports.push(each) };
    const reply = await interpreter.execute({ code, ...request }, listener);
    const saved = savedOutputs(outputs, null);
    const bundles = saved.flatMap((output) => ('data' in output ? [output.data] : []));
    const results = bundles.flatMap((data) => (data[RESULT_MIME] as Result) ?? []);
    return {
      outputs,
      reports,
      saved,
      results,
      result: results.at(-1)!,
      text: bundles.map((data) => data['text/plain']).join('\n'),
      value: bundles.at(-1)?.['text/plain'],
      ename: reply.status === 'error' ? reply.ename : undefined,
      // eslint-disable-next-line no-control-regex
      error: reply.status === 'error' ? reply.traceback.join('\n').replace(/\x1b\[[\d;]*m/g, '') : undefined,
    };
  }

  /** Runs each in turn, and gives the last one's answer. Any before it must not fail. */
  async function runAll(...codes: string[]) {
    for (const code of codes.slice(0, -1)) {
      const { error } = await run(code);
      if (error) throw new Error(error);
    }
    return run(codes.at(-1)!);
  }

  return { interpreter, run, runAll };
}

export type Cells = Record<string, string | { source: string; tags?: string[]; theme?: unknown }>;

/** With the extension, which sends the document. The cells are given by id, in order. */
export function lab(initial: Cells, host: Partial<Host> = {}) {
  const { interpreter, run } = kernel(host);
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  const received: any[] = [];
  const comm = interpreter.openComm((message) => received.push(JSON.parse(JSON.stringify(message))));
  let cells = initial;
  let version = 0;
  const cellOf = (id: string) => {
    const cell = cells[id];
    return { id, type: 'code', ...(typeof cell === 'string' ? { source: cell } : cell) };
  };

  /** Gives the analysis of each cell. */
  async function show(now: Cells = cells) {
    cells = now;
    await comm.receive({ type: 'document', version: ++version, cells: Object.keys(cells).map(cellOf) });
    return received.at(-1)?.cells;
  }

  async function ask(request: object) {
    await comm.receive({ id: 1, ...request });
    return received.findLast(({ type }) => type === 'reply');
  }

  void show();
  return {
    interpreter,
    comm,
    received,
    show,
    ask,
    edit: (changes: Cells) => show({ ...cells, ...changes }),
    run: (id: string) => run(cellOf(id).source, { cellId: id }),
  };
}

export function refTo(cellId: string, { resume, shown, instance, scopes, walked }: Result) {
  return JSON.parse(JSON.stringify({ cellId, resume, index: shown.index, instance, scopes, walked }));
}
