// The library: load a model, run its commands, step through instances, evaluate and draw. See docs/library.md.
import { Stopped, type Control, type Engine, type UsedScopes } from './engine/contract.js';
import { createEngine } from './engine/engine.js';
import type { EngineOptions } from './engine/options.js';
import { Evaluator, type Value } from './instance/evaluator.js';
import type { Instance } from './instance/instance.js';
import { namesOf, plainValue } from './instance/values.js';
import { writeInstanceXml } from './instance/xml-writer.js';
import type { CheckedCommand, CheckedModule, ModuleResolver } from './model/api.js';
import { checkSource } from './model/check.js';
import type { Command } from './model/model.js';
import { folderOf, joinPath } from './model/paths.js';
import { decodeText, normalizeLineEnds } from './syntax/decode.js';
import { Refusal, type Diagnostic } from './syntax/diagnostic.js';
import { renderDiagnostic } from './syntax/excerpt.js';
import { parseExpression } from './syntax/parser.js';
import { positionAt, type Source } from './syntax/source.js';
import { applyThemeWords, instanceSvg, makeResult, resultText, ThemeError, themeTargets } from './view/index.js';

export type { Instance, UsedScopes, Value };

export interface LoadOptions extends Partial<Pick<EngineOptions, 'overflow' | 'symmetry' | 'recursion'>> {
  /** The model's path, for messages and for finding what it opens. One that ends in `.md` is read as literate. */
  readonly name?: string;
  /** The content of a file that the model opens, or undefined where there is none. */
  read?(path: string): string | Uint8Array | undefined;
  /** In seconds, for each call that solves. */
  readonly timeout?: number;
}

export interface Message {
  readonly message: string;
  readonly file: string;
  /** Both count from 1. */
  readonly line: number;
  readonly column: number;
}

/** A command is named by its label, or by its index from 0. Without one, the first is meant. */
export interface AlloyModel {
  readonly commands: readonly { readonly kind: 'run' | 'check'; readonly label: string; readonly expect?: boolean }[];
  readonly warnings: readonly Message[];
  /** The first instance of a run or counterexample of a check; undefined where the scopes hold none. */
  run(command?: string | number): Solution | undefined;
  /** Each one, up to renaming of atoms. The solver is freed when the loop ends. */
  instances(command?: string | number): Generator<Solution, void>;
  /** Up to renaming of atoms; null where there are more than `limit`. */
  count(command?: string | number, limit?: number): number | null;
}

export interface Solution {
  readonly instance: Instance;
  readonly scopes: UsedScopes;
  /** A boolean for a formula, a number, or the tuples of a relation. */
  evaluate(expression: string, state?: number): Value;
  text(): string;
  /** Takes the words of `%theme`. Undefined where there is no graph to draw. */
  svg(theme?: string): Promise<string | undefined>;
  /** In the Alloy Analyzer's format. */
  xml(): string;
}

/** A model, command, expression or theme was refused. Its `message` shows each place in an excerpt. */
export class AlloyError extends Error {
  override readonly name = 'AlloyError';

  constructor(
    message: string,
    readonly errors: readonly Message[],
  ) {
    super(message);
  }
}

export class TimeoutError extends Error {
  override readonly name = 'TimeoutError';
}

const COUNT_LIMIT = 1000;

let sharedEngine: Promise<Engine> | undefined;

/** Rejects with an AlloyError where the model does not parse or check. */
export async function loadModel(content: string | Uint8Array, options: LoadOptions = {}): Promise<AlloyModel> {
  const source = sourceOf(options.name ?? 'model.als', content);
  const { model, module, commands, diagnostics } = checkSource(source, resolverOf(options));
  if (!model) throw refusal(diagnostics);
  const engine = await (sharedEngine ??= createEngine());
  const { overflow = 'wrap', symmetry, recursion = 0, timeout = Infinity } = options;
  const settings = { overflow, recursion, ...(symmetry !== undefined && { symmetry }) };

  let deadline = Infinity;
  const control: Control = { shouldStop: () => performance.now() > deadline };
  const solve = <T>(work: () => T): T => {
    deadline = performance.now() + timeout * 1000;
    return translatingErrors(work);
  };

  function* instances(which?: string | number): Generator<Solution, void> {
    const command = commandNamed(commands, which);
    const search = solve(() => engine.search(module.model(), command, settings, control));
    try {
      for (let index = 0, instance; (instance = solve(() => search.next())); index++) {
        yield solutionOf(module, command, { instance, scopes: search.scopes, index }, recursion);
      }
    } finally {
      search.close();
    }
  }

  return {
    commands: commands.map(({ kind, label, command }) => ({ kind, label, expect: command?.expect })),
    warnings: diagnostics.map(messageOf),
    instances,
    run(which) {
      const [first] = instances(which);
      return first;
    },
    count: (which, limit = COUNT_LIMIT) =>
      solve(() => engine.count(model, commandNamed(commands, which), limit, settings, control)),
  };
}

function solutionOf(
  module: CheckedModule,
  command: Command,
  { instance, scopes, index }: Pick<Solution, 'instance' | 'scopes'> & { index: number },
  recursion: number,
): Solution {
  return {
    instance,
    scopes,
    evaluate(expression, state = 0) {
      if (!Number.isInteger(state) || state < 0) throw new RangeError(`A state counts from 0, and cannot be ${state}.`);
      const { expr, diagnostics } = parseExpression(sourceOf('expression', expression));
      const checked = expr && module.expression(expr, namesOf(instance));
      const term = checked?.term;
      if (!term) throw refusal(checked?.diagnostics ?? diagnostics);
      return translatingErrors(() => plainValue(term, new Evaluator(instance, { recursion }).evaluate(term, state)));
    },
    text() {
      const shown = { index, state: 0, projection: {} };
      return resultText(makeResult({ outcome: 'found', command, scopes, instance, shown }));
    },
    async svg(words = '') {
      try {
        return instanceSvg(instance, words ? applyThemeWords({}, words, themeTargets(instance)) : {});
      } catch (error) {
        if (!(error instanceof ThemeError)) throw error;
        const span = { source: { name: 'theme', text: words }, start: error.start, end: error.end };
        throw refusal([{ severity: 'error', code: 'bad-theme', message: error.message, span }]);
      }
    },
    xml: () => writeInstanceXml(instance, { command: `${command.kind} ${command.label}` }),
  };
}

function sourceOf(name: string, content: string | Uint8Array): Source {
  const text = typeof content === 'string' ? normalizeLineEnds(content.replace(/^\uFEFF/, '')) : decodeText(content);
  return { name: name.replaceAll('\\', '/'), text };
}

function resolverOf({ read }: LoadOptions): ModuleResolver {
  return ({ relativePath, from }) => {
    for (const extension of from.library ? [] : ['.als', '.md']) {
      const path = joinPath(folderOf(from.name), relativePath + extension);
      const content = read?.(path);
      if (content !== undefined) return sourceOf(path, content);
    }
    return undefined;
  };
}

function commandNamed(commands: readonly CheckedCommand[], which: string | number = 0): Command {
  const found = typeof which === 'number' ? commands[which] : commands.find(({ label }) => label === which);
  const labels = commands.map(({ label }) => label).join(', ');
  if (!found) throw new RangeError(`There is no command ${which}. The model has: ${labels}.`);
  if (!found.command) throw refusal(found.errors);
  return found.command;
}

function translatingErrors<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof Stopped) throw new TimeoutError('The time limit was reached.');
    throw error instanceof Refusal ? refusal([error.diagnostic]) : error;
  }
}

function refusal(diagnostics: readonly Diagnostic[]): AlloyError {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  return new AlloyError(errors.map((error) => renderDiagnostic(error)).join('\n\n'), errors.map(messageOf));
}

function messageOf({ message, span }: Diagnostic): Message {
  return { message, file: span.source.name, ...positionAt(span.source, span.start) };
}
