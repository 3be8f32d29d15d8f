// The current instance: the one on show for the nearest command above, whether or not that cell was run.
import type { Instance } from '../../instance/instance.js';
import type { Scope } from '../../model/model.js';
import { Refusal } from '../../syntax/diagnostic.js';
import type { MagicStep } from '../cells/cell.js';
import type { Placed } from '../cells/context.js';
import { blockedBy, placeOf } from '../cells/faults.js';
import { CellFailure } from '../running/failure.js';
import { limitsAt, type Site } from '../session.js';
import { commandsAt, soundQuestionsAt } from './asked.js';
import { FIRST, questionOf, type Question, type Showing, type SolvedQuestion } from './question.js';
import { advance, STEPPING_MAGICS, strideOf } from './stepping.js';

export interface Current extends Showing {
  readonly instance: Instance;
  /** What the reader must be told, where this is not an instance that they have seen. */
  readonly notice?: string;
}

/** The step that asked what the anchor shows, and the stepping magics from there down. */
export function lineageOf({ anchor }: Placed): { origin?: Placed; strides: Placed[] } {
  const strides: Placed[] = [];
  let origin = anchor;
  for (; origin?.step.kind === 'magic' && STEPPING_MAGICS.has(origin.step.name); origin = origin.anchor) {
    strides.push(origin);
  }
  return { origin, strides: strides.reverse() };
}

/** The nearest result above, which may have no instance. `unseen` where it is not on the page as it now stands. */
export async function nearestResult(site: Site): Promise<(Showing & { readonly unseen?: boolean }) | undefined> {
  const { shown } = site.session;
  if (!site.inDocument && shown.latest) return shown.latest;
  const { origin, strides } = lineageOf(site.placed);
  const question = origin && (await questionShownBy(site, origin));
  if (!origin || !question) return undefined;
  const entryOf = ({ cell }: Placed): ReturnType<typeof shown.get> => shown.get(cell.id, question);
  const lastSeen = strides.findLastIndex(entryOf);
  const entry = entryOf(strides[lastSeen] ?? origin);
  let showing: Showing = { question, position: entry?.position ?? FIRST };
  for (const { step } of strides.slice(lastSeen + 1)) showing = await replay(site, showing, step as MagicStep);
  return { ...showing, unseen: !entry || lastSeen < strides.length - 1 };
}

/** The last command of a cell; of a comparison, the first half that has an instance. */
async function questionShownBy(site: Site, origin: Placed): Promise<Question | undefined> {
  const last = commandsAt(origin).at(-1);
  if (last?.question) return last.question;
  if (last) {
    const message = `The command above (${placeOf(last.checked.span)}) has an error, so it has no instance.`;
    const related = [{ span: last.diagnostics[0].span, message: last.diagnostics[0].message.split('\n')[0] }];
    throw new CellFailure([{ severity: 'error', code: 'no-instance', message, span: site.placed.step.span, related }]);
  }
  const questions = soundQuestionsAt(site.session.workspace, origin);
  for (const question of questions) if (await instanceOf(site, { question, position: FIRST })) return question;
  return questions[0];
}

/** A stride that fails leaves the instance as it was. */
async function replay(site: Site, showing: Showing, step: MagicStep): Promise<Showing> {
  const instance = await instanceOf(site, showing);
  if (!instance) return showing;
  try {
    const next = { ...showing, position: advance(showing.position, instance, strideOf(step), step.span) };
    return (await instanceOf(site, next)) ? next : showing;
  } catch (error) {
    if (error instanceof Refusal) return showing;
    throw error;
  }
}

export async function instanceOf(site: Site, showing: Showing): Promise<Instance | undefined> {
  return (await site.session.solver.answer(showing, limitsAt(site, showing.question))).instance;
}

/** Where no command above has an instance, one of the facts is found. */
export async function currentInstance(site: Site): Promise<Current> {
  const nearest = await nearestResult(site);
  const shown = nearest && (await instanceOf(site, nearest));
  if (nearest && shown) {
    const place = placeOf(nearest.question.span);
    const notice = `The result above (${place}) is not on show for the model as it stands, so Pewter found its instance.`;
    return { ...nearest, instance: shown, notice: nearest.unseen ? notice : undefined };
  }
  const question = defaultQuestion(site.placed);
  const position = site.session.shown.get(site.placed.anchor?.cell.id, question)?.position ?? FIRST;
  const instance = await instanceOf(site, { question, position });
  const cause = nearest ? 'The command above has no instance' : 'There is no command above';
  const notice = `${cause}, so Pewter found an instance of the facts. \`%show\` draws it.`;
  if (instance) return { question, position, instance, notice };
  const message = 'There is no instance to use: the facts have none within the default scope.\n`run {}` will say why.';
  throw new Refusal('no-instance', message, site.placed.step.span);
}

/** `run {}` */
export function defaultQuestion({ module, effect, step }: Placed, scope: Scope = { sigs: [] }): SolvedQuestion {
  const checked = module.command();
  if (!checked.command) throw new CellFailure([blockedBy(checked, 'This', step.span)]);
  return questionOf(module, { ...checked.command, scope, span: step.span }, effect.context);
}

/** The current instance if it is known without solving. */
export function instanceAtHand({ session, placed, inDocument }: Site): Instance | undefined {
  const { shown, solver, workspace } = session;
  if (!inDocument && shown.latest) return solver.known(shown.latest);
  const { origin } = lineageOf(placed);
  const question = origin && soundQuestionsAt(workspace, origin).at(-1);
  return (
    question && solver.known({ question, position: shown.get(placed.anchor?.cell.id, question)?.position ?? FIRST })
  );
}
