// What a reader must know beside a result, lest it be taken to answer another question.
import { placeOf } from '../cells/faults.js';
import type { Site } from '../session.js';
import { lineageOf } from '../solving/current.js';
import { isSolved, questionOf, type Question } from '../solving/question.js';

const OUTDATED = 'The model has changed since this command ran. Run the command again to see it as it now stands.';

/** Where the answer to the question may not be what the reader takes it for. */
export function noticesOf(site: Site, question: Question): string[] {
  return [...leftOutNotices(site), ...(isOutdated(site, question) ? [OUTDATED] : []), ...passedOver(site, question)];
}

/** For a value, which has no result beside it to carry the notice. */
export function outdatedNotice(site: Site, question: Question): string | undefined {
  if (!isOutdated(site, question)) return undefined;
  return `The model has changed since this instance was found (${placeOf(question.span)}). Run a command for a new one.`;
}

export function leftOutNotices({ placed }: Site): string[] {
  return placed.effect.context.leftOut.map(({ span, reason }) => {
    const place = span.start === 0 ? span.source.name : placeOf(span);
    return `Left out of the model: ${place}, which ${reason}.`;
  });
}

/** Only outside a document does a result outlive its model. */
function isOutdated({ inDocument, placed }: Site, question: Question): boolean {
  if (
    inDocument ||
    !isSolved(question) ||
    question.module === placed.module ||
    question.span.source === placed.cell.source
  ) {
    return false;
  }
  const { module, effect } = placed;
  const { paragraph, problem } = question;
  const command = paragraph ? module.command(paragraph).command : problem.command;
  if (!command || module.blockers().length > 0) return true;
  return questionOf(module, command, effect.context, problem.options).fingerprint !== question.fingerprint;
}

/** Outside a document a magic speaks of the latest result, though a command that gave none may have run since. */
function passedOver({ inDocument, placed, steps }: Site, question: Question): string[] {
  const paragraph = isSolved(question) && question.paragraph;
  if (inDocument || placed.step.kind !== 'magic' || !paragraph) return [];
  const nearest = lineageOf(placed).origin?.effect.commands.at(-1);
  if (!nearest || nearest === paragraph || !steps.some(({ effect }) => effect.commands.includes(paragraph))) return [];
  return [`This is about an earlier command (${placeOf(paragraph.span)}): the last one gave no result.`];
}
