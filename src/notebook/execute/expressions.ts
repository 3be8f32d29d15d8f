// Bare expressions, the evaluator line and `%why FORMULA`: checked against the model, evaluated in an instance.
import { valueText, type Value } from '../../instance/evaluator.js';
import type { Instance, Tuple } from '../../instance/instance.js';
import { namesOf, plainValue } from '../../instance/values.js';
import type { CheckedExpression, CheckedModule } from '../../model/api.js';
import type { Term } from '../../model/terms.js';
import { JobFailed } from '../../runner/jobs.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { parseExpression } from '../../syntax/parser.js';
import { textOf, type Span } from '../../syntax/source.js';
import type { Expr, ParsedExpression } from '../../syntax/tree.js';
import { stateValueHtml, valueHtml } from '../../view/output/html-tables.js';
import type { MimeBundle } from '../api.js';
import { errorsIn } from '../document/context.js';
import { CellFailure } from '../document/failure.js';
import { blockedBy } from '../document/faults.js';
import { engineOptions } from '../document/settings.js';
import { loadedAbove, missingDeclarations } from './loaded.js';
import { textBundle } from '../results/bundles.js';
import { currentInstance, type Current } from '../results/current.js';
import { leftOutNotices, outdatedNotice } from '../results/notices.js';
import { limitsAt, type ExecutionContext, type SegmentContext } from '../results/session.js';

const TUPLES_SHOWN = 10_000;

interface Evaluation {
  readonly text: string;
  readonly tuples?: readonly Tuple[];
  /** How many tuples there are, of which `tuples` may be only the first. */
  readonly total?: number;
  readonly warnings: readonly Diagnostic[];
}

/** Gives the value's output, after showing all that must come before it. */
export async function runExpression(run: ExecutionContext, parsed: ParsedExpression): Promise<MimeBundle> {
  const expr = exprOf(parsed, run.resolved.module, run.resolved.segment.span);
  const current = await instanceFor(run, expr);
  const { text, tuples, total, warnings } = await evaluate(run, expr, current.instance, current.position.state);
  const notice = outdatedNotice(run, current.query);
  if (notice) run.display.line(notice);
  run.display.warn(warnings);
  const table = tuples && valueHtml(tuples, total);
  const html = current.instance.trace ? stateValueHtml(text, table, current.position.state) : table;
  return { ...textBundle(text), ...(html && { 'text/html': html }) };
}

/** With a site, a syntax error gets its tried fixes. */
export function readExpression(span: Span, site?: SegmentContext): Expr {
  return exprOf(parseExpression(span.source, span), site?.resolved.module, span);
}

function exprOf({ expr, diagnostics }: ParsedExpression, module: CheckedModule | undefined, expression: Span): Expr {
  if (!expr) throw new CellFailure(module?.withFixes(errorsIn(diagnostics), { expression }) ?? errorsIn(diagnostics));
  return expr;
}

/** Atoms and witnesses can be checked only once the instance is known. */
export function needsInstance({ span }: Expr): boolean {
  return textOf(span).includes('$');
}

/** The current instance, after whatever the reader must know of it. A typing error is refused before any solving. */
export async function instanceFor(run: ExecutionContext, expr?: Expr): Promise<Current> {
  if (expr && !needsInstance(expr)) termOf(run, expr);
  run.display.expectWork();
  const current = await currentInstance(run);
  const notices = [...leftOutNotices(run), ...(current.notice ? [current.notice] : [])];
  if (notices.length > 0) run.display.line(notices.join(' '));
  return current;
}

export function checkExpression(site: SegmentContext, expr: Expr, instance?: Instance): CheckedExpression {
  const { session, resolved } = site;
  const loaded = loadedAbove(site);
  const more = loaded ? missingDeclarations(loaded, resolved.module) : [];
  const module = more.length > 0 ? session.workspace.check(resolved.effect.context, more) : resolved.module;
  const names = instance && namesOf(instance);
  const checked = module.expression(expr, names);
  return { ...checked, diagnostics: module.withFixes(checked.diagnostics, { expression: expr.span, names }) };
}

export function faultsOf(checked: CheckedExpression, { span }: Expr): Diagnostic[] {
  const errors = errorsIn(checked.diagnostics);
  if (checked.term) return [...checked.diagnostics];
  return errors.length > 0 ? errors : [blockedBy(checked, 'This', span)];
}

export function termOf(site: SegmentContext, expr: Expr, instance?: Instance): { term: Term; warnings: Diagnostic[] } {
  const checked = checkExpression(site, expr, instance);
  if (!checked.term) throw new CellFailure(faultsOf(checked, expr));
  return { term: checked.term, warnings: [...checked.diagnostics] };
}

export async function evaluate(
  site: SegmentContext,
  expr: Expr,
  instance: Instance,
  state: number,
): Promise<Evaluation> {
  const { term, warnings } = termOf(site, expr, instance);
  const job = { instance, term, state, options: engineOptions(site.resolved.effect.context.settings) };
  const { value, wrapped } = await site.session.solver.run('evaluate', job, limitsAt(site)).catch(adviseNewRun);
  if (wrapped) {
    const half = 2 ** (instance.bitwidth - 1);
    const message = `A number wrapped around here: this instance has the integers from ${-half} to ${half - 1}.`;
    warnings.push({ severity: 'warning', code: 'wrap-around', message, span: expr.span });
  }
  const shown = plainValue(term, value);
  if (typeof shown !== 'object') return { text: valueText(shown), warnings };
  return { text: setText(shown), tuples: shown.slice(0, TUPLES_SHOWN), total: shown.length, warnings };
}

export function adviseNewRun(error: unknown): never {
  const refused = error instanceof JobFailed && error.failure.kind === 'refused' && error.failure.diagnostic;
  if (!refused || refused.code !== 'not-in-instance') throw error;
  const advice = 'If that was declared after the command, run a command below the declaration.';
  throw new CellFailure([{ ...refused, message: `${refused.message}\n${advice}` }]);
}

function setText(tuples: Extract<Value, object>): string {
  const text = valueText(tuples.slice(0, TUPLES_SHOWN));
  const more = tuples.length - TUPLES_SHOWN;
  return more > 0 ? `${text.slice(0, -1)}, … and ${more} more}` : text;
}
