// The questions that a step asks, worked out without solving.
import { capitalised } from '../../explain/wording.js';
import { readInstanceXml } from '../../instance/xml-reader.js';
import type { CheckedCommand } from '../../model/api.js';
import { Refusal, type Diagnostic } from '../../syntax/diagnostic.js';
import type { Effect, Placed } from '../cells/context.js';
import { loadsInstance, pathOf } from '../cells/effects.js';
import { blockedBy } from '../cells/faults.js';
import type { Workspace } from '../cells/workspace.js';
import { digest } from '../digest.js';
import { exerciseAt } from '../exercises/exercise.js';
import { CellFailure } from '../running/failure.js';
import { comparisonAt } from './comparison.js';
import { questionOf, titleOf, type Question, type SolvedQuestion } from './question.js';

export interface AskedCommand {
  readonly checked: CheckedCommand;
  /** Absent exactly where `diagnostics` has an error. */
  readonly question?: SolvedQuestion;
  readonly diagnostics: readonly Diagnostic[];
}

const commandsByEffect = new WeakMap<Effect, readonly AskedCommand[]>();
const questionsByEffect = new WeakMap<Effect, readonly Question[]>();

export function commandsAt(placed: Placed): readonly AskedCommand[] {
  const { effect } = placed;
  let asked = commandsByEffect.get(effect);
  if (!asked) {
    asked = effect.commands.length === 0 ? [] : placed.module.commands().map((each, at) => ask(placed, each, at));
    commandsByEffect.set(effect, asked);
  }
  return asked;
}

function ask({ module, effect }: Placed, checked: CheckedCommand, ordinal: number): AskedCommand {
  const { command, errors, blockers, paragraph, span } = checked;
  const warnings = paragraph ? module.report(paragraph).diagnostics.filter(({ severity }) => severity !== 'error') : [];
  if (command) {
    const question = { ...questionOf(module, command, effect.context, { ordinal }), paragraph };
    return { checked, question, diagnostics: warnings };
  }
  const refusal = blockers.length > 0 ? [blockedBy(checked, capitalised(titleOf(checked)), span)] : [];
  return { checked, diagnostics: [...refusal, ...errors] };
}

/** Those of a magic or a cell of commands. Throws where a magic cannot be understood. */
export function questionsAt(workspace: Workspace, placed: Placed): readonly Question[] {
  let questions = questionsByEffect.get(placed.effect);
  if (!questions) questionsByEffect.set(placed.effect, (questions = findQuestions(workspace, placed)));
  return questions;
}

/** The same, or none where the step has an error, which is for its own cell to report. */
export function soundQuestionsAt(workspace: Workspace, placed: Placed): readonly Question[] {
  try {
    return questionsAt(workspace, placed);
  } catch (error) {
    if (error instanceof Refusal || error instanceof CellFailure) return [];
    throw error;
  }
}

function findQuestions(workspace: Workspace, placed: Placed): readonly Question[] {
  const { step, effect } = placed;
  if (step.kind !== 'magic') return commandsAt(placed).flatMap(({ question }) => question ?? []);
  if (step.name === '%compare') return comparisonAt(placed, step);
  if (step.name === '%%exercise') return exerciseAt(workspace, placed, step).questions;
  const file = loadsInstance(step) && effect.diagnostics.length === 0 && workspace.files.get(pathOf(step));
  return file ? [{ loaded: readInstanceXml(file), fingerprint: digest(file.text), ordinal: 0, span: step.span }] : [];
}
