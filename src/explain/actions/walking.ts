// Walking a model by hand: which actions can come next in a state of a trace, and the trace that takes one.
// The evaluator rules out an action whose guard is false. The solver decides the rest, under the facts and the
// command's own assumptions about steps, but not its goal: a user may walk anywhere that the model allows.
import type { Control, Engine, Prefix, Search } from '../../engine/contract.js';
import type { EngineOptions } from '../../engine/options.js';
import { Evaluator } from '../../instance/evaluator.js';
import type { Instance } from '../../instance/instance.js';
import type { Command, Fact, Model } from '../../model/model.js';
import type { Formula, Term } from '../../model/terms.js';
import { nearest } from '../../syntax/spelling.js';
import { isTemporalOperator, someTerm } from '../../model/walk.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { textOf, type Span } from '../../syntax/source.js';
import { capitalised, listed, plural, quoteCode } from '../../util/wording.js';
import type { Action } from './action.js';
import { CallReader } from './calls.js';
import { ANY, Offers, reasonOf, type Offer } from './offers.js';
import { Outliner } from './outline.js';
import { TransitionSystem, type StepFormula } from './system.js';

/** For each action. */
const CONFLICTS = 20_000;
/** How many states a trace may take after the chosen one to reach its loop, where the command sets no bound. */
const DEFAULT_STEPS = 10;
const LIMITS = { solved: 200, blocked: 400, suspects: 8 };

export interface Prospect extends Action {
  /** Null where the solver did not find out within its budget. */
  readonly possible: boolean | null;
  /** Why it cannot come next, as a sentence with code in backticks. */
  readonly reason?: string;
  /** The guard or fact that the reason quotes. */
  readonly span?: Span;
}

export type Walked =
  /** `meetsCommand`: the trace is also an instance of the run, or a counterexample to the check. */
  { readonly instance: Instance; readonly meetsCommand: boolean } | { readonly message: string; readonly span?: Span };

interface Problem {
  readonly model: Model;
  readonly command: Command;
  readonly options: EngineOptions;
}

/** The ways in which the model offers one call. */
type Choice = readonly [Offer, ...Offer[]];

export class Walk {
  private readonly choices: readonly Choice[];
  /** A run of the model with the command's scopes and assumptions. */
  private readonly free: Command;
  /** What `free` demands, in words. */
  private readonly rules: string;
  private readonly prefix: Required<Prefix>;

  constructor(
    private readonly engine: Engine,
    private readonly problem: Problem,
    from: Instance,
    state: number,
    private readonly control: Control = {},
  ) {
    const { model, command, options } = problem;
    const outliner = new Outliner(undefined, () => undefined);
    const system = new TransitionSystem(model, command, outliner);
    const evaluator = new Evaluator(from, { recursion: options.recursion, shouldStop: control.shouldStop });
    const byText = new Map<string, [Offer, ...Offer[]]>();
    for (const offer of from.trace ? new Offers(system, new CallReader(evaluator, outliner)).at(state) : []) {
      if (!byText.get(offer.action.text)?.push(offer)) byText.set(offer.action.text, [offer]);
    }
    this.choices = [...byText.values()];
    const assumptions = system.assumptions.flatMap((it) => assumed(it, evaluator));
    this.rules = assumptions.length > 0 ? "the facts and the command's `always`" : 'the facts';
    const operands = [...assumptions, ...stringsOf(command)];
    const formula: Formula = { sort: 'formula', kind: 'and', operands, span: command.span };
    this.free = { ...command, kind: 'run', formula, expect: undefined };
    const bound = command.scope.steps?.max ?? DEFAULT_STEPS;
    this.prefix = { from, state, steps: state + 1 + (Number.isFinite(bound) ? bound : DEFAULT_STEPS) };
  }

  /** Every action with every choice of arguments, in the model's order, and how many more there are. */
  prospects(): { prospects: Prospect[]; leftOut: number } {
    const kept = new Set([
      ...this.choices.filter(isUnblocked).slice(0, LIMITS.solved),
      ...this.choices.filter((choice) => !isUnblocked(choice)).slice(0, LIMITS.blocked),
    ]);
    const prospects = this.judge(this.choices.filter((choice) => kept.has(choice)));
    return { prospects, leftOut: this.choices.length - prospects.length };
  }

  /** `text` is `NAME[ARGS]`. The solver chooses the arguments that are `_`, or all of them where none is given. */
  take(text: string): Walked {
    const matching = this.choices.filter(([{ action }]) => matches(text, action));
    if (matching.length === 0) return { message: this.mismatch(text) };
    const open = matching.filter(isUnblocked);
    if (open.length > 0) {
      const formula = formulaOf(open.flat());
      const { command } = this.problem;
      const bound = command.scope.steps?.max ?? DEFAULT_STEPS;
      const steps = Number.isFinite(bound) ? bound : this.prefix.steps;
      const find = (asked: Command, most: number): Instance | undefined =>
        this.searching(this.problem.model, asked, (search) =>
          search.next({ kind: 'action', ...this.prefix, steps: most, formula }),
        );
      const instance = this.prefix.state < steps ? find(command, steps) : undefined;
      if (instance) return { instance, meetsCommand: true };
      const other = find(this.free, this.prefix.steps);
      // A trace that is longer than the command's bound can still be what the command asks for.
      const longer = other && this.seemsToMeetCommand(other) ? find(command, this.prefix.steps) : undefined;
      if (other) return { instance: longer ?? other, meetsCommand: longer !== undefined };
    }
    const [{ text: first, reason = this.noTrace(), span }] = this.judge([open[0] ?? matching[0]]);
    const start = `${quoteCode(text.trim())} cannot come next in state ${this.prefix.state}`;
    return {
      message: matching.length > 1 ? `${start}. For ${quoteCode(first)}: ${reason}` : `${start}. ${reason}`,
      span,
    };
  }

  /** The evaluator wraps numbers, so where overflow is forbidden only the engine can confirm this. */
  private seemsToMeetCommand(instance: Instance): boolean {
    const { command, options } = this.problem;
    const evaluator = new Evaluator(instance, { recursion: options.recursion, shouldStop: this.control.shouldStop });
    return isTrue(evaluator, command.kind === 'run' ? command.formula : negated(command.formula));
  }

  private judge(choices: readonly Choice[]): Prospect[] {
    const open = choices.filter(isUnblocked);
    const answers = this.possible(this.problem.model, open);
    const culprits = this.culprits(open.filter((choice) => answers.get(choice) === false));
    return choices.map((choice): Prospect => {
      const [{ action, blockedBy = [] }] = choice;
      if (!answers.has(choice))
        return { ...action, possible: false, reason: `${capitalised(reasonOf(blockedBy))}.`, span: blockedBy[0]?.span };
      const possible = answers.get(choice) ?? null;
      if (possible !== false) return { ...action, possible };
      const span = culprits.get(choice);
      const reason = span ? `It would break ${quoteCode(textOf(span), 90)}, now or later.` : this.noTrace();
      return { ...action, possible, reason, span };
    });
  }

  private noTrace(): string {
    const most = plural(this.prefix.steps, 'state');
    return `Within the scopes, no trace of up to ${most} takes it from here and obeys ${this.rules}.`;
  }

  /** For each choice, a conjunct of the facts without which it would be possible. */
  private culprits(impossible: readonly Choice[]): Map<Choice, Span> {
    const { model } = this.problem;
    const calls = new Set(this.choices.flat().map(({ call }) => call.formula.span));
    const facts = model.facts.flatMap((fact): Fact[] =>
      fact.span.source.library ? [fact] : conjunctsOf(fact.formula).map((formula) => ({ ...fact, formula })),
    );
    const has = ({ formula }: Fact, test: (term: Term) => boolean): boolean =>
      someTerm([formula], test, { throughCalls: true });
    const suspects = facts.filter(
      (fact) =>
        !fact.span.source.library &&
        (fact.appended || has(fact, isTemporalOperator)) &&
        !has(fact, (it) => calls.has(it.span)),
    );
    const culprits = new Map<Choice, Span>();
    for (const suspect of suspects.slice(0, LIMITS.suspects)) {
      const unexplained = impossible.filter((choice) => !culprits.has(choice));
      const answers = this.possible({ ...model, facts: facts.filter((fact) => fact !== suspect) }, unexplained);
      for (const [choice, possible] of answers) if (possible) culprits.set(choice, suspect.formula.span);
    }
    return culprits;
  }

  private possible(model: Model, choices: readonly Choice[]): Map<Choice, boolean | undefined> {
    if (choices.length === 0) return new Map();
    const answers = this.searching(model, this.free, (it) =>
      it.possible(this.prefix, choices.map(formulaOf), CONFLICTS),
    );
    return new Map(choices.map((choice, index) => [choice, answers[index]]));
  }

  private searching<T>(model: Model, command: Command, work: (search: Search) => T): T {
    const search = this.engine.search(model, command, this.problem.options, this.control);
    try {
      return work(search);
    } finally {
      search.close();
    }
  }

  private mismatch(text: string): string {
    if (!this.prefix.from.trace) return 'Only the trace of a model with `var` can be walked by hand.';
    const actions = this.choices.map(([{ action }]) => action);
    const names = [...new Set(actions.map(({ name }) => name))];
    const name = text.split('[')[0].trim();
    const quoted = (items: readonly string[]): string[] => items.map((item) => quoteCode(item));
    if (names.length === 0) return `The model offers no action predicate in state ${this.prefix.state}.`;
    if (names.includes(name)) {
      const calls = actions.filter((action) => action.name === name).map((action) => action.text);
      const some = calls.length > 6 ? [...quoted(calls.slice(0, 5)), `${calls.length - 5} more`] : quoted(calls);
      return `The arguments of ${quoteCode(text.trim())} do not fit. In state ${this.prefix.state} the model offers ${listed(some)}.`;
    }
    const [near] = nearest(name, names);
    const advice = near ? `Did you mean \`${near}\`?` : `It offers ${listed(quoted(names))}.`;
    return `The model offers no action ${quoteCode(name)} in state ${this.prefix.state}. ${advice}`;
  }
}

function isUnblocked(choice: Choice): boolean {
  return choice.some(({ blockedBy }) => !blockedBy);
}

function formulaOf(offers: readonly Offer[]): Formula {
  const operands = offers.filter(({ blockedBy }) => !blockedBy).map(({ formula }) => formula);
  return { sort: 'formula', kind: 'or', operands, span: operands[0].span };
}

/** An atom may be written as it is stored (`RM$0`) or as it is drawn (`RM0`, and `Near` for the only `Near`). */
function matches(text: string, { name, args }: Action): boolean {
  const [, given, list] = /^\s*([^[\s]*)\s*(?:\[(.*)\])?\s*$/s.exec(text) ?? [];
  if (given !== name) return false;
  const words = list?.trim() ? splitOutside(list, ',') : undefined;
  if (!words) return true;
  const isAtom = (word: string, atom: string): boolean =>
    [atom, atom.replace('$', ''), atom.replace(/\$0$/, '')].some((it) => it === word || it.endsWith(`/${word}`));
  const isTuple = (word: string, tuple: readonly string[]): boolean => {
    const atoms = word.startsWith('"') ? [word] : word.split(/\s*(?:->|→)\s*/);
    return atoms.length === tuple.length && atoms.every((it, index) => isAtom(it, tuple[index]));
  };
  return (
    words.length === args.length &&
    args.every(({ text: written, tuples = [] }, index) => {
      const word = words[index];
      if (word === ANY || word === written) return true;
      const members = splitOutside(word, '+');
      return members.length === tuples.length && tuples.every((tuple) => members.some((it) => isTuple(it, tuple)));
    })
  );
}

/** Splits at the separator, except within brackets and strings. */
function splitOutside(text: string, separator: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const [token] of text.matchAll(/"[^"]*"|./gs)) {
    depth += Number('[({'.includes(token)) - Number('])}'.includes(token));
    if (token === separator && depth === 0) parts.push('');
    else parts[parts.length - 1] += token;
  }
  return parts.map((part) => part.trim());
}

/** An `always` of the command, with what binds its variables, if the trace so far satisfies it. */
function assumed({ around }: StepFormula, evaluator: Evaluator): Formula[] {
  const always = around[around.length - 1].formula;
  const isGoal = (term: Term): boolean => term.kind === 'eventually' || term.kind === 'until';
  if (someTerm([always], isGoal, { throughCalls: true })) return [];
  const enclosed = (quantifier: 'all' | 'some'): Formula =>
    around.reduceRight((body, { formula }): Formula => {
      if (formula.kind === 'quantified') return { ...formula, quantifier, body };
      if (formula.kind === 'let') return { ...formula, body };
      return formula.kind === 'call' ? { ...formula, callee: { ...formula.callee, body } } : body;
    }, always);
  return [enclosed('all'), enclosed('some')].filter((formula) => isTrue(evaluator, formula)).slice(0, 1);
}

/** Mentions each string of the command, so that its atoms are still there without the goal. */
function stringsOf({ formula }: Command): Formula[] {
  const mentions: Formula[] = [];
  const note = (term: Term): boolean => {
    if (term.kind === 'string')
      mentions.push({ sort: 'formula', kind: 'count', test: 'some', operand: term, span: term.span });
    return false;
  };
  someTerm([formula], note, { throughCalls: true });
  return mentions;
}

function conjunctsOf(formula: Formula): Formula[] {
  if (formula.kind === 'and') return formula.operands.flatMap(conjunctsOf);
  if (formula.kind !== 'always') return [formula];
  const parts = conjunctsOf(formula.operand);
  return parts.length > 1 ? parts.map((operand) => ({ ...formula, operand, span: operand.span })) : [formula];
}

function negated(operand: Formula): Formula {
  return { sort: 'formula', kind: 'not', operand, span: operand.span };
}

/** False too where the evaluator cannot decide it. */
function isTrue(evaluator: Evaluator, formula: Formula): boolean {
  try {
    return evaluator.evaluate(formula);
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}
