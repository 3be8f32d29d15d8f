// What the editor shows of a cell without running it: its faults, and which of its results still hold.
import { Refusal, type Diagnostic } from '../../syntax/diagnostic.js';
import { textOf, type Source } from '../../syntax/source.js';
import type { Expr } from '../../syntax/tree.js';
import type { MagicStep } from '../cells/cell.js';
import { errorsIn, type Placed } from '../cells/context.js';
import { declarationFaults, placeOf } from '../cells/faults.js';
import { checkTheme } from '../magics/housekeeping.js';
import { magicNamed } from '../magics/table.js';
import type { CellAnalysis, CellDiagnostic } from '../protocol.js';
import { checkExpression, faultsOf, needsInstance, readExpression } from '../running/expressions.js';
import { CellFailure } from '../running/failure.js';
import type { Session, Site } from '../session.js';
import { commandsAt, questionsAt, soundQuestionsAt } from '../solving/asked.js';
import { defaultQuestion, lineageOf } from '../solving/current.js';
import { functionFingerprints } from '../solving/functions.js';
import { isSolved, type Question } from '../solving/question.js';
import { STEPPING_MAGICS, strideOf } from '../solving/stepping.js';

const DIAGNOSTICS_FOR_EACH_CELL = 100;

export async function analyseCell(
  session: Session,
  own: readonly Placed[],
  steps: readonly Placed[],
): Promise<CellAnalysis> {
  const diagnostics: CellDiagnostic[] = [];
  const fingerprints = new Set<string>();
  let functions: CellAnalysis['functions'];
  for (const placed of own) {
    const site = { session, placed, steps, inDocument: true };
    try {
      const questions = questionsShownBy(site);
      for (const { fingerprint } of questions) fingerprints.add(fingerprint);
      const solved = hasTheme(placed) && questions.find(isSolved);
      if (solved) functions = { ...functions, ...functionFingerprints(solved) };
      for (const fault of await faultsAt(site)) diagnostics.push(inCell(fault, placed));
    } catch (error) {
      // A fault of Pewter's own is left for a run of the cell to report.
      const thrown =
        error instanceof CellFailure ? error.diagnostics : error instanceof Refusal ? [error.diagnostic] : [];
      for (const fault of thrown) diagnostics.push(inCell(fault, placed));
    }
  }
  // A fault is marked where it lies, and not again at each command that it holds up.
  const causes = diagnostics.filter(({ code }) => code !== 'model-does-not-check');
  return {
    diagnostics: causes.slice(0, DIAGNOSTICS_FOR_EACH_CELL),
    fingerprints: [...fingerprints],
    ...(functions && { functions }),
  };
}

const hasTheme = ({ cell, effect }: Placed): boolean => cell.theme !== undefined || effect.context.theming.length > 0;

/** The questions whose results the step could show, were it run now. */
export function questionsShownBy({ session, placed }: Site): readonly Question[] {
  const { step } = placed;
  const { workspace } = session;
  if (step.kind !== 'magic' || !(STEPPING_MAGICS.has(step.name) || step.name === '%why')) {
    return soundQuestionsAt(workspace, placed);
  }
  const { origin } = lineageOf(placed);
  const asked = origin ? soundQuestionsAt(workspace, origin) : [];
  const above = origin?.step.kind === 'paragraphs' ? asked.slice(-1) : asked;
  const mayFindItsOwn = step.name !== '%next' && step.name !== '%previous' && placed.module.blockers().length === 0;
  return mayFindItsOwn ? [...above, defaultQuestion(placed)] : above;
}

async function faultsAt(site: Site): Promise<Diagnostic[]> {
  const { placed, steps } = site;
  const { step } = placed;
  const faults = declarationFaults(placed, steps);
  if (step.kind === 'expression') return step.parsed.expr ? expressionFaults(site, step.parsed.expr) : faults;
  if (step.kind === 'magic')
    return errorsIn(faults).length > 0 ? faults : [...faults, ...(await magicFaults(site, step))];
  return [...faults, ...commandsAt(placed).flatMap(({ diagnostics }) => diagnostics)];
}

function expressionFaults(site: Site, expr: Expr): Diagnostic[] {
  return needsInstance(expr) ? [] : faultsOf(checkExpression(site, expr), expr);
}

async function magicFaults(site: Site, step: MagicStep): Promise<Diagnostic[]> {
  const { name, argument } = step;
  magicNamed(step);
  questionsAt(site.session.workspace, site.placed);
  if (STEPPING_MAGICS.has(name)) strideOf(step);
  if (textOf(argument) === '') return [];
  if (name === '%theme') await checkTheme(site);
  return name === '%type' || name === '%why' ? expressionFaults(site, readExpression(argument)) : [];
}

/** A fault that lies in a file or another cell is marked where this cell brings it in. */
function inCell(
  { severity, code, message, span, fixes = [] }: Diagnostic,
  { cell, step, effect }: Placed,
): CellDiagnostic {
  const isHere = span.source === cell.source;
  const { start, end } = isHere ? span : (openOf(effect.added, span.source) ?? step).span;
  return {
    severity,
    code,
    message: isHere ? message : `${placeOf(span)}: ${message}`,
    start,
    end,
    fixes: fixes.flatMap(({ title, replacement, span: { source, start, end } }) =>
      source.cellId === undefined ? [] : { title, replacement, cellId: source.cellId, start, end },
    ),
  };
}

function openOf(parts: Placed['effect']['added'], { name }: Source): Placed['effect']['added'][number] | undefined {
  const opens = parts.filter((part) => part.kind === 'open').filter(({ span }) => span.source.cellId !== undefined);
  return opens.find(({ path }) => name.includes(path.text)) ?? opens[0];
}
