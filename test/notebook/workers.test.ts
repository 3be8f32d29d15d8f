import { afterEach, describe, expect, test, vi } from 'vitest';
import { createEngine } from '../../src/engine/engine.js';
import { Mismatch } from '../../src/instance/verify.js';
import type { JobWorkerEvents, Solving } from '../../src/runner/worker.js';
import type { ToWorker } from '../../src/runner/jobs.js';
import { JobServer } from '../../src/runner/server.js';
import { kernel, lab } from './support.js';

const MODEL = 'sig N { e: set N }\nrun { some e } for 2';
const engine = createEngine();

/** Workers on this thread, behind structured cloning. `sabotage` takes the place of the next search. */
function workers() {
  const control = {
    started: 0,
    terminated: 0,
    jobs: [] as string[],
    sabotage: undefined as ((events: JobWorkerEvents) => void) | undefined,
  };
  const solving: Solving = {
    startWorker(events) {
      control.started++;
      const server = new JobServer(
        (message) => events.message(structuredClone(message)),
        () => engine,
      );
      return {
        post(posted) {
          const message = structuredClone(posted) as ToWorker;
          const { sabotage } = control;
          if (message.type === 'job') control.jobs.push(message.kind);
          if (!sabotage || message.type !== 'job' || message.kind !== 'enumerate') return void server.receive(message);
          control.sabotage = undefined;
          queueMicrotask(() => sabotage(events));
        },
        terminate: () => void control.terminated++,
      };
    },
  };
  return { control, solving };
}

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

describe('a worker that is lost', () => {
  test.each([
    ['crash', 'InternalError', 'Please report it'],
    ['memory', 'AlloyError', 'too large for the memory'],
  ] as const)(
    'by a %s costs one command, and Next goes on as if nothing had happened',
    async (cause, ename, message) => {
      const expected = (await kernel().runAll(MODEL, '%next', '%next')).result.instance;
      const { control, solving } = workers();
      const { run, runAll } = kernel({ solving });
      await runAll(MODEL, '%next');
      control.sabotage = (events) => events.died(cause, 'boom');
      expect(await run('%next')).toMatchObject({ ename, error: expect.stringContaining(message) });
      expect((await run('%next')).result.instance).toEqual(expected);
      expect(control.started).toBe(2);
    },
  );

  test.each([true, false])('to an interrupt that it ignores is replaced (shared memory: %j)', async (isShared) => {
    if (!isShared) vi.stubGlobal('SharedArrayBuffer', undefined);
    const { control, solving } = workers();
    const { run, interpreter } = kernel({ solving });
    control.sabotage = (events) => {
      const progress = { phase: 'solving', variables: 1, clauses: 1, covered: { from: 1, to: 7 } };
      events.message({ type: 'progress', progress });
      interpreter.interrupt();
    };
    const { ename, result } = await run(MODEL);
    expect(ename).toBe('Interrupted');
    expect(result).toMatchObject({ outcome: 'interrupted', satisfiable: null, covered: { from: 1, to: 7 } });
    expect(control).toMatchObject({ started: 2, terminated: 1 });
    expect((await run('run { some N }')).result.satisfiable).toBe(true);
  });
});

test('an interrupt with nothing to stop does not touch the next cell', async () => {
  const { run, interpreter } = kernel();
  interpreter.interrupt();
  expect((await run(MODEL)).error).toBeUndefined();
});

test('a slow command shows its progress, which its result then replaces', async () => {
  const { control, solving } = workers();
  const { run, interpreter } = kernel({ solving });
  await run(MODEL);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  control.sabotage = (events) => {
    events.message({ type: 'progress', progress: { phase: 'solving', variables: 1234, clauses: 5678 } });
    vi.advanceTimersByTime(1600);
    interpreter.interrupt();
    vi.advanceTimersByTime(1000);
  };
  const { outputs, saved, text } = await run('run { no e }');
  expect(outputs.slice(0, 2).map(({ type }) => type)).toEqual(['display_data', 'update_display_data']);
  expect(JSON.stringify(outputs[0])).toContain('Solving… 1,234 variables, 5,678 clauses');
  expect(saved.map(({ output_type }) => output_type)).toEqual(['display_data', 'error']);
  expect(text).not.toContain('Solving');
});

test('an instance that the evaluator rejects is an internal error with the model, and is never shown', async () => {
  const real = await engine;
  const search: typeof real.search = (_, command) => {
    throw new Mismatch('The instance breaks a fact.', command.span);
  };
  const { ename, error, results } = await kernel({ solving: { engine: async () => ({ ...real, search }) } }).run(MODEL);
  expect([ename, results]).toEqual(['InternalError', []]);
  expect(error).toContain('sig N { e: set N }');
});

test('a command whose model means the same is not solved, explained or drawn again', async () => {
  const { control, solving } = workers();
  const { run, edit } = lab({ a: 'pred unused {}', b: MODEL }, { solving });
  const first = await run('b');
  control.jobs = [];
  await edit({ a: 'pred unused { no none } // changed' });
  expect((await run('b')).saved).toEqual(first.saved);
  expect(control.jobs).toEqual([]);
});
