// An exercise cell holds a reference for a predicate that a cell above declares. The reference joins the model under
// names that no user can write, so that it neither replaces the answer nor can be called by it.
import type { CheckedModule } from '../../model/api.js';
import type { Predicate } from '../../model/model.js';
import { Refusal, type Diagnostic } from '../../syntax/diagnostic.js';
import { parse } from '../../syntax/parser.js';
import { textOf, type Span } from '../../syntax/source.js';
import type { Paragraph } from '../../syntax/tree.js';
import type { MagicSegment } from '../document/cell.js';
import { errorsIn, type ResolvedSegment } from '../document/context.js';
import { CellFailure } from '../document/failure.js';
import { blockedBy } from '../document/faults.js';
import { usableNames } from '../document/replacement.js';
import { mapTree } from '../document/trees.js';
import type { Workspace } from '../document/workspace.js';
import {
  bothWays,
  denialCommand,
  differenceCommand,
  predicateNamed,
  readHeading,
  scopeOf,
  type Heading,
} from './comparison.js';
import { queryOf, type CommandQuery } from './query.js';
import { isSealed, unseal } from './seal.js';

const SUFFIX = ' (reference)';
const USAGE = '`%%exercise` takes the name of a predicate, and then perhaps a scope: `%%exercise acyclic for 4`.';

export interface Exercise {
  readonly heading: Heading;
  /** `run` of the reference, whose fingerprint tells one exercise from another. */
  readonly reference: CommandQuery;
  /** An instance that the reference rules out. */
  readonly denial: CommandQuery;
  /** Too weak, then too strong; none where the answer cannot be used. */
  readonly queries: readonly CommandQuery[];
  readonly unusable?: string;
}

const paragraphsByStep = new WeakMap<MagicSegment, readonly Paragraph[]>();

function headingOf(segment: MagicSegment): Heading {
  if (textOf(segment.argument) === '') throw new Refusal('bad-magic', USAGE, segment.span);
  return readHeading(segment.argument, USAGE);
}

/** Throws where the exercise itself, or the model, is at fault. */
export function exerciseAt(
  workspace: Workspace,
  { effect, module: own }: ResolvedSegment,
  segment: MagicSegment,
): Exercise {
  const heading = headingOf(segment);
  const { text: name, span } = heading.target;
  const paragraphs = referenceIn(segment, name);
  const module = workspace.check(effect.context, paragraphs);
  const faults = errorsIn(paragraphs.flatMap((paragraph) => module.report(paragraph).diagnostics));
  const checked = module.command({ ...heading, expect: undefined, target: { ...heading.target, text: name + SUFFIX } });
  if (module.blockers().length > 0) throw new CellFailure([blockedBy(own.command(), 'This exercise', span)]);
  if (faults.length > 0) throw referenceFailure(segment, faults);
  const scope = scopeOf(module, heading);
  if (!checked.command)
    throw new CellFailure([...checked.errors, blockedBy(checked, 'This exercise', span)].slice(0, 1));

  const reference = queryOf(module, checked.command, effect.context);
  const right = module.callables(name + SUFFIX)[0] as Predicate;
  const denial = queryOf(module, denialCommand(right, scope, segment.span), effect.context);
  const headlines = [
    `Too weak: \`${name}\` allows this, and should not`,
    `Too strong: \`${name}\` rules this out, and should not`,
  ];
  try {
    const answer = answerIn(module, heading);
    const commands = [
      differenceCommand(answer, right, right, scope, segment.span),
      differenceCommand(right, answer, right, scope, segment.span),
    ];
    const queries = bothWays(module, effect.context, commands, headlines);
    return { heading, reference, denial, queries: queries.map((each) => ({ ...each, hiddenWitnesses: SUFFIX })) };
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof CellFailure)) throw error;
    return {
      heading,
      reference,
      denial,
      queries: [],
      unusable: error.message.split('\n')[0].replace(name + SUFFIX, 'the reference'),
    };
  }
}

function answerIn(module: CheckedModule, { target }: Heading): Predicate {
  const declared = module.declarations().filter(({ name, span }) => name === target.text && !span.source.library);
  if (declared.length === 0) {
    throw new Refusal('no-answer', `Declare \`pred ${target.text}\` in a cell above.`, target.span);
  }
  if (module.callables(target.text).length === 0 && declared[0].kind === 'pred') {
    const message = `\`${target.text}\` (${declared[0].span.source.name}), or something that it calls, has an error.`;
    throw new Refusal('no-answer', message, target.span);
  }
  return predicateNamed(module, target);
}

function referenceIn(segment: MagicSegment, name: string): readonly Paragraph[] {
  const known = paragraphsByStep.get(segment);
  if (known) return known;
  const body = openedBody(segment);
  const { header, opens, paragraphs, diagnostics } = parse(body.source, { start: body.start, end: body.end });
  if (errorsIn(diagnostics).length > 0) throw referenceFailure(segment, errorsIn(diagnostics));
  const stray =
    header ?? opens[0] ?? paragraphs.find(({ kind }) => kind !== 'pred' && kind !== 'fun' && kind !== 'macro');
  if (stray) {
    const message = 'A reference holds only predicates, functions and macros.\nDeclare this in a cell above.';
    throw referenceFailure(segment, [{ severity: 'error', code: 'bad-exercise', message, span: stray.span }]);
  }
  if (paragraphs.filter((each) => each.kind === 'pred' && each.name.text === name).length !== 1) {
    throw new Refusal(
      'bad-exercise',
      `The rest of this cell must declare the reference, \`pred ${name}\`, once.`,
      segment.span,
    );
  }
  // Private, so that no result holds the values of its functions.
  const hidden = paragraphs.map((paragraph) => ({ ...paragraph, isPrivate: true }));
  const renamed = withSuffix(hidden, new Set(paragraphs.flatMap(usableNames)));
  paragraphsByStep.set(segment, renamed);
  return renamed;
}

function openedBody({ body, span }: MagicSegment): Span {
  if (!isSealed(textOf(body))) return body;
  const text = unseal(textOf(body));
  if (text === undefined) {
    throw new Refusal('bad-exercise', 'The sealed reference has been altered. Copy this cell from the original.', span);
  }
  // No name is shown for it, and no excerpt: see `concealed`.
  return { source: { name: 'a sealed reference', text }, start: 0, end: text.length };
}

function withSuffix<T>(tree: T, names: ReadonlySet<string>): T {
  return mapTree(tree, (node) => {
    if ('source' in node) return node;
    if (!('text' in node) || typeof node.text !== 'string') return undefined;
    return names.has(node.text.replace(/^this\//, '')) ? { ...node, text: node.text + SUFFIX } : undefined;
  });
}

function referenceFailure(segment: MagicSegment, errors: readonly Diagnostic[]): CellFailure {
  return new CellFailure(errors.map((error) => concealed(error, segment)));
}

/** The diagnostic without the reference's inner names and, where it is sealed, without its text. */
export function concealed(diagnostic: Diagnostic, segment: MagicSegment): Diagnostic {
  const message = diagnostic.message.replaceAll(SUFFIX, '');
  if (!isSealed(textOf(segment.body))) return { ...diagnostic, message };
  const { severity, code } = diagnostic;
  const cause = code === 'unknown-name' ? `: ${message.split('\n')[0]}` : ` (${code}).`;
  return {
    severity,
    code,
    span: segment.span,
    message: `The exercise cannot be checked against the model above${cause}`,
  };
}
