// Two predicates compared, as two commands: what each allows and the other does not.
import { onlyAllowedBy } from '../../explain/repair/difference.js';
import type { CheckedModule } from '../../model/api.js';
import type { Command, Predicate, Scope } from '../../model/model.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { parse } from '../../syntax/parser.js';
import type { Source, Span } from '../../syntax/source.js';
import type { CommandParagraph, NameExpr } from '../../syntax/tree.js';
import type { MagicSegment } from '../document/cell.js';
import { errorsIn, type Context, type ResolvedSegment } from '../document/context.js';
import { CellFailure } from '../document/failure.js';
import { blockedBy } from '../document/faults.js';
import { mapTree } from '../../util/json.js';
import { wordsOf } from '../document/words.js';
import { queryOf, type CommandQuery } from './query.js';

/** The end of a magic's line, `NAME [for …] [expect n]`. */
export type Heading = CommandParagraph & { readonly target: NameExpr };

export function comparisonAt({ module, effect }: ResolvedSegment, segment: MagicSegment): CommandQuery[] {
  const usage = '`%compare` takes the names of two predicates, and then perhaps a scope: `%compare p q for 4`.';
  const [first, second] = wordsOf(segment.argument);
  if (!second) throw new Refusal('bad-magic', usage, segment.span);
  const heading = readHeading({ ...segment.argument, start: second.span.start }, usage);
  const p = predicateNamed(module, { kind: 'name', at: false, ...first });
  const q = predicateNamed(module, heading.target);
  const headlines = [
    `\`${p.name}\` allows this, and \`${q.name}\` does not`,
    `\`${q.name}\` allows this, and \`${p.name}\` does not`,
  ];
  const scope = scopeOf(module, heading);
  const commands = [onlyAllowedBy(p, q, scope, segment.span), onlyAllowedBy(q, p, scope, segment.span)];
  return bothWays(module, effect.context, commands, headlines);
}

export function bothWays(
  module: CheckedModule,
  context: Context,
  commands: readonly Command[],
  headlines: readonly string[],
): CommandQuery[] {
  return commands.map((command, ordinal) => ({
    ...queryOf(module, command, context, { ordinal, smallest: true }),
    headline: headlines[ordinal],
  }));
}

/** Parses it as a command, in a copy of the cell where `run` stands before it, and points the tree back at the cell. */
export function readHeading({ source, start, end }: Span, usage: string): Heading {
  const verb = 'run ';
  const from = start - verb.length;
  const copy: Source = { ...source, text: source.text.slice(0, from) + verb + source.text.slice(start) };
  const { paragraphs, diagnostics } = mapTree(parse(copy, { start: from, end }), (node) =>
    node === copy ? source : undefined,
  );
  const [heading, ...extra] = paragraphs;
  if (heading?.kind === 'command' && heading.target.kind === 'name' && !heading.label && extra.length === 0) {
    if (errorsIn(diagnostics).length === 0) return heading as Heading;
  }
  throw new Refusal('bad-magic', usage, errorsIn(diagnostics)[0]?.span ?? { source, start, end });
}

export function scopeOf(module: CheckedModule, heading: Heading): Scope {
  const checked = module.command({ ...heading, target: { kind: 'block', items: [], span: heading.span } });
  if (checked.command) return checked.command.scope;
  throw new CellFailure(checked.errors.length > 0 ? checked.errors : [blockedBy(checked, 'This', heading.target.span)]);
}

function predicateNamed(module: CheckedModule, target: NameExpr): Predicate {
  const { text, span } = target;
  const candidates = module.callables(text);
  if (candidates.length === 1 && candidates[0].kind === 'pred') return candidates[0];
  if (candidates.length === 1)
    throw new Refusal('not-a-predicate', `\`${text}\` is a function, not a predicate.`, span);
  if (candidates.length > 1)
    throw new Refusal('ambiguous-name', `More than one declaration is named \`${text}\`.`, span);
  // Running it says best what is wrong: the nearest names, or the error in its body.
  const checked = module.command({ kind: 'command', verb: 'run', target, followsUp: false, span });
  if (checked.blockers.length > 0) throw new CellFailure([blockedBy(checked, 'This', span)]);
  if (checked.errors.length > 0) throw new CellFailure(checked.errors);
  throw new Refusal('unknown-name', `There is no predicate \`${text}\`.`, span);
}
