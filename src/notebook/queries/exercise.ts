// The commands that decide an exercise, worked out without solving.
import {
  canBe,
  differences,
  REFERENCE,
  runOver,
  type Callable,
  type Comparison,
} from '../../explain/repair/difference.js';
import type { CheckedCommand, CheckedModule, Part } from '../../model/api.js';
import { Refusal, type Diagnostic } from '../../syntax/diagnostic.js';
import type { CommandParagraph, Paragraph } from '../../syntax/tree.js';
import { digest } from '../../util/digest.js';
import type { MagicSegment } from '../document/cell.js';
import { errorsIn, type Context, type ResolvedSegment } from '../document/context.js';
import { CellFailure } from '../document/failure.js';
import { blockedBy } from '../document/faults.js';
import { withParts } from '../document/replacement.js';
import type { Workspace } from '../document/workspace.js';
import { asPredicate, attemptAt, labelOf, type Attempt } from './answers.js';
import { scopeOf } from './comparison.js';
import { breaksOne, demandsOf, mismatchOf, type Demand } from './declarations.js';
import { queryOf, type CommandQuery } from './query.js';
import { declares, hidden, plainNames, readExercise, referenceFailure, type ExerciseCell } from './reference.js';

/** A command that must have an instance, or else to agree with the reference shows nothing. */
export interface Precondition {
  readonly query: CommandQuery;
  readonly otherwise: string;
}

export interface Test {
  readonly paragraph: CommandParagraph;
  readonly label: string;
  /** Whether it expects an instance. */
  readonly expect: boolean;
  /** In the right model, and then in each faulty one. */
  readonly queries: readonly CommandQuery[];
}

export interface Exercise {
  readonly cell: ExerciseCell;
  readonly attempt: Attempt;
  /** Tells one reference, with its scope and model, from another. */
  readonly digest: string;
  readonly preconditions: readonly Precondition[];
  /** Too weak, then too strong. None for tests, and none where the answer cannot be used. */
  readonly queries: readonly CommandQuery[];
  /** For a predicate, function or fact. */
  readonly comparison?: Comparison;
  /** For declarations: what the instance of each query breaks one of. */
  readonly demands?: readonly (readonly Demand[])[];
  readonly tests?: readonly Test[];
  /** Why an answer that is there cannot be used. */
  readonly unusable?: Diagnostic;
}

type Questions = Pick<Exercise, 'queries' | 'comparison' | 'demands' | 'tests'>;

/** What is known of an exercise before its answer is looked at. */
interface Setting extends Pick<Exercise, 'digest' | 'preconditions'> {
  /** Throws where the answer cannot be used. */
  questions(): Questions;
}

const NO_INSTANCE = 'The facts above have no instance within the scope, so any answer would pass.';

/** Throws where the exercise itself, or the model, is at fault. */
export function exerciseAt(workspace: Workspace, resolved: ResolvedSegment, segment: MagicSegment): Exercise {
  const cell = readExercise(segment);
  return exerciseOf(workspace, cell, attemptAt(resolved, cell));
}

/** Throws where the exercise itself, or the model, is at fault. */
export function exerciseOf(workspace: Workspace, cell: ExerciseCell, attempt: Attempt): Exercise {
  const set = cell.kind === 'tests' ? setTests : cell.kind === 'declarations' ? setDeclarations : setCallable;
  const { questions, ...setting } = set(workspace, cell, attempt);
  const exercise = { cell, attempt, ...setting, queries: [] };
  if (attempt.written.length === 0) return exercise;
  try {
    return { ...exercise, ...questions() };
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof CellFailure)) throw error;
    const diagnostic = error instanceof Refusal ? error.diagnostic : error.diagnostics[0];
    return { ...exercise, unusable: { ...diagnostic, message: plainNames(diagnostic.message) } };
  }
}

function setCallable(workspace: Workspace, cell: ExerciseCell, attempt: Attempt): Setting {
  const { name, heading, segment, kind } = cell;
  const { context } = attempt;
  const paragraphs = hidden(cell.reference).map((each) =>
    declares(each, name) ? asPredicate(each, name + REFERENCE) : each,
  );
  const module = workspace.check(context, [...attempt.parts, ...paragraphs]);
  const run = commandIn(module, cell, paragraphs, { ...heading.target, text: name + REFERENCE });
  const [reference] = module.callables(name + REFERENCE);
  const forbidsOverflow = context.settings.overflow === 'forbid';
  const against = { reference, scope: scopeOf(module, heading), span: segment.span, forbidsOverflow };
  const { fingerprint } = queryOf(module, run.command, context);
  const anything = runOver(
    [],
    { sort: 'formula', kind: 'and', operands: [], span: segment.span },
    against.scope,
    segment.span,
  );
  const untested = (what: string): string =>
    `The facts above leave nothing within the scope that the reference ${what}, so the answer is not put to the test.`;
  const can = (truth: boolean): CommandQuery => queryOf(module, canBe(truth, reference, against), context);
  return {
    digest: fingerprint,
    preconditions: [
      { query: queryOf(module, anything, context), otherwise: NO_INSTANCE },
      { query: can(true), otherwise: untested(kind === 'fun' ? 'has a value for' : 'allows') },
      ...(kind === 'fun' ? [] : [{ query: can(false), otherwise: untested('rules out') }]),
    ],
    questions() {
      const comparison = { ...against, answer: answerIn(module, cell, attempt) };
      const queries = differences(comparison).map((command, ordinal) => ({
        ...queryOf(module, command, context, { ordinal, smallest: true }),
        headline: headlinesOf(cell)[ordinal],
        hiddenWitnesses: REFERENCE,
      }));
      return { comparison, queries };
    },
  };
}

/** The views colour a result by the first words of its headline. */
function headlinesOf({ kind, name }: ExerciseCell): [string, string] {
  if (kind === 'fun')
    return [`Wrong: \`${name}\` has too much in it here`, `Wrong: \`${name}\` leaves something out here`];
  const subject = kind === 'declarations' ? 'your model' : `\`${name}\``;
  return [`Too weak: ${subject} allows this, and should not`, `Too strong: ${subject} rules this out, and should not`];
}

function answerIn(module: CheckedModule, { kind, name }: ExerciseCell, attempt: Attempt): Callable {
  const [{ span, kind: declared }, overload] = attempt.written;
  if (overload) throw new Refusal('ambiguous-name', `More than one declaration is named \`${name}\`.`, overload.span);
  if (declared !== kind)
    throw new Refusal('wrong-kind', `Declare \`${name}\` with \`${kind}\`, and not with \`${declared}\`.`, span);
  const [answer] = module.callables(attempt.name).filter((each) => each.span.source === span.source);
  if (answer) return answer;
  const target = { kind: 'name', at: false, text: attempt.name, span } as const;
  throw faultOf(module.command({ kind: 'command', verb: 'run', target, followsUp: false, span }));
}

/** The first error in a command or in something that it needs. */
function faultOf(checked: CheckedCommand): CellFailure {
  const errors = errorsIn([...checked.blockers.flatMap(({ diagnostics }) => diagnostics), ...checked.errors]);
  return new CellFailure(errors.length > 0 ? errors : [blockedBy(checked, 'This', checked.span)]);
}

/** `run` in the exercise's scope. Throws where the model, or the exercise's own `paragraphs`, do not check. */
function commandIn(
  module: CheckedModule,
  { heading, segment }: ExerciseCell,
  paragraphs: readonly Part[],
  target: CommandParagraph['target'] = { kind: 'block', items: [], span: heading.span },
): Required<Pick<CheckedCommand, 'command'>> {
  const { span } = heading.target;
  const blockers = module.blockers().filter(({ part }) => !paragraphs.includes(part));
  const faults = errorsIn(paragraphs.flatMap((paragraph) => module.report(paragraph).diagnostics));
  if (blockers.length > 0) throw new CellFailure([blockedBy({ blockers, uses: [] }, 'This exercise', span)]);
  if (faults.length > 0) throw referenceFailure(segment, faults);
  const checked = module.command({ ...heading, expect: undefined, target });
  if (checked.command) return { command: checked.command };
  throw new CellFailure([...checked.errors, blockedBy(checked, 'This exercise', span)].slice(0, 1));
}

function replacing(context: Context, parts: readonly Part[]): Context {
  return { ...context, parts: withParts(context, parts).parts };
}

function setDeclarations(workspace: Workspace, cell: ExerciseCell, attempt: Attempt): Setting {
  const { context } = attempt;
  const { span } = cell.segment;
  const paragraphs = hidden(cell.reference);
  const right = workspace.check(context, paragraphs);
  const anything = queryOf(right, commandIn(right, cell, paragraphs).command, context);
  return {
    digest: anything.fingerprint,
    preconditions: [{ query: anything, otherwise: NO_INSTANCE }],
    questions() {
      const given = workspace.check(context, attempt.parts);
      const mismatch = mismatchOf(given.model(), right.model());
      const ownFault = given.blockers().some(({ part }) => attempt.parts.includes(part));
      if (mismatch && !ownFault) throw new Refusal('different-declarations', mismatch, attempt.written[0].span);
      if (given.blockers().length > 0) throw faultOf(given.command());
      const modules = [given, right];
      const demands = [demandsOf(right.model(), given.model()), demandsOf(given.model(), right.model())];
      const queries = modules.map((module, ordinal) => {
        const command = runOver([], breaksOne(demands[ordinal], span), scopeOf(module, cell.heading), span);
        const query = queryOf(module, command, context, { ordinal, smallest: true });
        // Every witness comes from a demand, and may be named after a variable of the reference.
        return { ...query, headline: headlinesOf(cell)[ordinal], hiddenWitnesses: '$' };
      });
      return { queries, demands };
    },
  };
}

function setTests(workspace: Workspace, cell: ExerciseCell, attempt: Attempt): Setting {
  const { context } = attempt;
  const commands = attempt.parts.filter((part): part is CommandParagraph => part.kind === 'command');
  const helpers = attempt.parts.filter(({ kind }) => kind !== 'command');
  const right = replacing(context, cell.reference);
  const versions = [[] as readonly Paragraph[], ...cell.faulty.map(({ paragraphs }) => paragraphs)].map((fault) => {
    const model = replacing(right, fault);
    const module = workspace.check(model, helpers);
    const own = [...cell.reference, ...fault].filter((part) => model.parts.includes(part));
    return { module, anything: queryOf(module, commandIn(module, cell, own).command, context) };
  });
  const faults = [cell.reference, ...cell.faulty.map(({ paragraphs }) => paragraphs)].flat();
  const texts = faults.map(({ span }) => span.source.text.slice(span.start, span.end));
  return {
    digest: digest([versions[0].anything.fingerprint, ...texts].join('\n')),
    preconditions: [{ query: versions[0].anything, otherwise: NO_INSTANCE }],
    questions() {
      const tests = commands.map((paragraph): Test => {
        const scoped = {
          ...paragraph,
          scope: paragraph.scope ?? cell.heading.scope,
          expect: undefined,
          followsUp: false,
        };
        const queries = versions.map(({ module }) => {
          const checked = module.command(scoped);
          if (!checked.command) throw faultOf(checked);
          return queryOf(module, checked.command, context);
        });
        const expect = paragraph.expect === undefined ? paragraph.verb === 'run' : paragraph.expect > 0;
        return { paragraph, label: plainNames(labelOf(paragraph)), expect, queries };
      });
      return { queries: [], tests };
    },
  };
}
