// A command does not see the cells below it. That surprises a newcomer who adds a fact below, and runs the command again.
import type { Part } from '../../model/api.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { textOf } from '../../syntax/source.js';
import { startsAfresh, type ResolvedSegment } from '../document/context.js';
import { MOVE_OFFER_MIME, type MoveOffer } from '../protocol.js';
import { lineBundle } from '../results/bundles.js';
import type { ExecutionContext } from '../results/session.js';

interface FactBelow {
  readonly fact: Part;
  readonly where: ResolvedSegment;
}

/**
 * A lesson often has facts below a command, for the commands further down, and that needs no word. So a warning is
 * given only where no command sees the fact. A fact that is new since this cell last ran is pointed out too, but
 * through the comm, since outputs must not depend on what was run before.
 */
export function warnOfUnseenFact(run: ExecutionContext): void {
  const { resolved, session, display } = run;
  const cellId = resolved.cell.id;
  if (!run.inDocument || cellId === undefined) return;
  const { facts, isLastCommand } = factsBelow(run);
  const before = session.factsBelow.get(cellId);
  session.factsBelow.set(cellId, new Set(facts.map(({ fact }) => textOf(fact.span))));
  const unseen = isLastCommand ? facts : facts.filter(({ fact }) => before && !before.has(textOf(fact.span)));
  const last = unseen.at(-1);
  if (!last) return;

  const below = last.where.cell.source.name;
  const [subject, them] =
    unseen.length === 1 ? [`the fact in ${below}`, 'it'] : [`${unseen.length} facts below it`, 'them'];
  const message = `This command does not see ${subject}, because a cell sees only the cells above it.`;
  const advice = `To use ${them}, move the command below ${below}.`;
  const [{ span }] = resolved.effect.commands;
  const diagnostic: Diagnostic = { severity: 'warning', code: 'fact-below', message: `${message}\n${advice}`, span };
  const offer: MoveOffer = {
    message,
    cellId,
    commands: resolved.effect.commands.map((each) => [each.span.start, each.span.end]),
    length: resolved.cell.source.text.length,
    belowId: last.where.cell.id!,
    below,
  };
  if (!isLastCommand) return session.offer(offer);
  display.show({ ...lineBundle(`${message} ${advice}`, 'warning'), [MOVE_OFFER_MIME]: offer });
  display.report({ kind: 'diagnostic', diagnostic });
}

/** Those down to the next command. */
function factsBelow({ resolved, segments }: ExecutionContext): { facts: FactBelow[]; isLastCommand: boolean } {
  const facts: FactBelow[] = [];
  for (let at = segments.indexOf(resolved) + 1; at < segments.length && !startsAfresh(segments[at]); at++) {
    const where = segments[at];
    const { cell, effect, segment } = where;
    if (cell !== resolved.cell && !cell.mayFail && cell.id !== undefined) {
      for (const fact of effect.added) if (fact.kind === 'fact') facts.push({ fact, where });
    }
    // A magic may solve too, and so see the fact.
    if (effect.commands.length > 0 || (segment.kind === 'magic' && facts.length > 0))
      return { facts, isLastCommand: false };
  }
  return { facts, isLastCommand: true };
}
