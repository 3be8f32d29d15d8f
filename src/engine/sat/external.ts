// A solver that hands its problem to a program, in the formats of the SAT Competition. The program's models are
// checked against the clauses. Its "unsatisfiable" is trusted.
import { addAll, ClauseLog } from './clause-log.js';
import type { SatAnswer, Solver, SolverFactory } from './solver.js';

export interface CnfProblem {
  readonly variables: number;
  /** Each clause ends with 0. */
  readonly literals: Int32Array;
}

const LITERALS_PER_PIECE = 1 << 16;

/** In pieces, since a large problem does not fit in one string. */
export function* dimacsText({ variables, literals }: CnfProblem): Generator<string> {
  yield `p cnf ${variables} ${literals.reduce((count, literal) => count + Number(literal === 0), 0)}\n`;
  for (let start = 0; start < literals.length; start += LITERALS_PER_PIECE) {
    let text = '';
    for (const literal of literals.subarray(start, start + LITERALS_PER_PIECE)) text += literal ? `${literal} ` : '0\n';
    yield text;
  }
}

export interface ProgramOutput {
  /** Why it gave no exit status, as the rest of a sentence that starts with its name. */
  readonly fault?: string;
  readonly status?: number;
  /** Its `s` and `v` lines. */
  readonly lines: readonly string[];
  /** The last thing that it printed besides those and comments. */
  readonly remark?: string;
}

/** Only a host can supply one. */
export interface SolverProgram {
  readonly name: string;
  /** Waits for the program to end. Once `shouldStop` is true, it ends the program and gives undefined. */
  run(problem: CnfProblem, shouldStop: () => boolean): ProgramOutput | undefined;
}

/** The program gave no answer that can be used. The engine itself is unharmed. */
export class SolverFailed extends Error {}

/** The solution after a known one is often near it, and then costs less than starting the program. */
const CONFLICTS_NEAR_MODEL = 2000;
const QUOTED_CHARACTERS = 200;
const EXIT_STATUS: Readonly<Record<string, number>> = { SATISFIABLE: 10, UNSATISFIABLE: 20 };

/** For each variable: 1 where it is true, and otherwise -1, or 0 where the program left it out. */
type Model = Int8Array;

/** A program cannot resume, so a call with a limit on conflicts goes to an embedded solver, which is loaded on demand. */
export class ExternalSolver implements Solver {
  readonly isExternal = true;
  private clauses = new ClauseLog();
  private embedded?: Solver;
  /** How many literals the embedded solver has. */
  private loaded = 0;
  /** The program's last model, and how many literals there were then, until the embedded solver has seen it. */
  private hint?: { readonly model: Model; readonly length: number };
  private hasFoundModel = false;
  private last?: Pick<Solver, 'holds' | 'failed'>;

  constructor(
    private readonly program: SolverProgram,
    private readonly newEmbedded: () => Solver,
    readonly another: SolverFactory,
  ) {}

  add(literal: number): void {
    this.clauses.add(literal);
  }

  solve(assumptions: readonly number[], shouldStop: () => boolean, conflicts?: number): SatAnswer {
    if (conflicts !== undefined || this.hasFoundModel) {
      const embedded = (this.last = this.updatedEmbedded(shouldStop));
      const answer = embedded.solve(assumptions, shouldStop, conflicts ?? CONFLICTS_NEAR_MODEL);
      if (conflicts !== undefined || answer !== 'unknown') return answer;
    }
    const problem = this.problemWith(assumptions);
    const output = this.program.run(problem, shouldStop);
    if (!output) return 'unknown';
    const model = modelIn(output, problem, this.program.name);
    this.last = { holds: (literal) => model !== undefined && isTrue(model, literal), failed: () => true };
    if (!model) return 'unsatisfiable';
    this.hint = { model, length: this.clauses.length };
    this.hasFoundModel = true;
    return 'satisfiable';
  }

  holds(literal: number): boolean {
    return this.last!.holds(literal);
  }

  failed(assumption: number): boolean {
    return this.last!.failed(assumption);
  }

  release(): void {
    this.embedded?.release();
    this.clauses = new ClauseLog();
    this.embedded = this.hint = this.last = undefined;
  }

  private problemWith(assumptions: readonly number[]): CnfProblem {
    const { clauses } = this;
    const literals = new Int32Array(clauses.length + 2 * assumptions.length);
    literals.set(clauses.literals);
    assumptions.forEach((literal, at) => (literals[clauses.length + 2 * at] = literal));
    return {
      literals,
      variables: assumptions.reduce((most, each) => Math.max(most, Math.abs(each)), clauses.variables),
    };
  }

  private updatedEmbedded(shouldStop: () => boolean): Solver {
    const embedded = (this.embedded ??= this.newEmbedded());
    const loadUpTo = (length: number): void => {
      addAll(embedded, this.clauses.literals.subarray(this.loaded, length));
      this.loaded = length;
    };
    if (this.hint) {
      // Assuming the model leaves its values as the saved phases, so that shrinking starts from it.
      const { model, length } = this.hint;
      loadUpTo(length);
      const assumed = Array.from(model.subarray(1), (value, at) => (value > 0 ? at + 1 : -at - 1));
      embedded.solve(assumed, shouldStop, CONFLICTS_NEAR_MODEL);
      this.hint = undefined;
    }
    loadUpTo(this.clauses.length);
    return embedded;
  }
}

function isTrue(model: Model, literal: number): boolean {
  return model[Math.abs(literal)] > 0 === literal > 0;
}

/** Undefined where the problem is unsatisfiable. Throws SolverFailed for all but a clear answer. */
function modelIn(
  { fault, status, lines, remark }: ProgramOutput,
  problem: CnfProblem,
  name: string,
): Model | undefined {
  const quoted = (text: string): string => JSON.stringify(text.slice(0, QUOTED_CHARACTERS));
  const fail = (what: string): never => {
    throw new SolverFailed(`The solver ${name} ${what}.${remark ? ` It printed ${quoted(remark)}.` : ''}`);
  };
  if (fault !== undefined) fail(fault);
  const textOf = (kind: string): string[] =>
    lines.filter((line) => line[0] === kind).map((line) => line.slice(1).trim());
  const [answer, other] = new Set(textOf('s'));
  if (answer === undefined) fail(`ended with status ${status} and no line "s SATISFIABLE" or "s UNSATISFIABLE"`);
  if (other !== undefined) fail(`answered both ${quoted(answer)} and ${quoted(other)}`);
  if (!Object.hasOwn(EXIT_STATUS, answer)) fail(`answered ${quoted(answer)}, which decides nothing`);
  if (status !== 0 && status !== EXIT_STATUS[answer]) fail(`answered ${answer}, but ended with status ${status}`);
  const values = textOf('v');
  if (answer === 'UNSATISFIABLE') return values.length > 0 ? fail(`answered ${answer}, but gave a model`) : undefined;
  if (values.length === 0) fail(`answered ${answer}, but gave no model in "v" lines`);

  const model: Model = new Int8Array(problem.variables + 1);
  for (const line of values) {
    for (const [word] of line.matchAll(/\S+/g)) {
      const literal = /^[-+]?\d+$/.test(word) ? Number(word) : NaN;
      const variable = Math.abs(literal);
      if (!(variable <= problem.variables))
        fail(`gave ${quoted(word)} in its model, which is no literal of the problem`);
      if (model[variable] * literal < 0) fail(`gave variable ${variable} both values`);
      model[variable] = Math.sign(literal);
    }
  }
  let isSatisfied = false;
  for (const literal of problem.literals) {
    if (literal === 0 && !isSatisfied) fail('gave a model that does not satisfy the clauses');
    isSatisfied = literal !== 0 && (isSatisfied || isTrue(model, literal));
  }
  return model;
}
