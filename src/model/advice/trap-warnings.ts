// Warnings of things that are legal, but seldom mean what was intended.
import { DISJOINT_NOTE } from '../../syntax/older.js';
import { textOf, type Span } from '../../syntax/source.js';
import type { CommandParagraph, Name } from '../../syntax/tree.js';
import { lines } from '../../util/wording.js';
import type { Local, Scope } from '../typing/scope.js';
import type { Log } from '../log.js';
import type { Job, Symbol } from '../names/symbols.js';
import type { Bound, Formula, Relation, Term, Variable } from '../terms.js';
import { includesInt } from '../types.js';
import { someTerm } from '../walk.js';
import { oneLine, quote, rewrite } from './wording.js';

export function isOnSameLine(first: Span, second: Span): boolean {
  return first.source === second.source && !first.source.text.slice(first.end, second.start).includes('\n');
}

export function warnOfJuxtaposition(log: Log, first: Span, second: Span): void {
  const message = `Two formulas are on one line with nothing between them, so both must hold: ${quote(first)} and ${quote(second)}.\nIs an operator missing? If not, write \`and\` or start a new line.`;
  log.warn({ code: 'implicit-conjunction', message, span: second });
}

export function warnOfUnused(log: Log, locals: readonly Local[]): void {
  for (const { name, nameSpan, used } of locals) {
    if (!used)
      log.warn({ code: 'unused-variable', message: `The variable \`${name}\` is never used.`, span: nameSpan });
  }
}

export function warnOfPrimedName(log: Log, { text, span }: Name): void {
  if (!text.endsWith("'")) return;
  const message = `\`${text}\` is read as a plain name, as in Alloy 4 and 5. Alloy 6 itself would refuse this model, because there a prime means "in the next state".\nTo share the model with the Analyzer, write \`${text.replaceAll("'", '"')}\`.`;
  log.warn({ code: 'primed-name', message, span });
}

export function warnOfDisjoint(log: Log, span: Span): void {
  const message = `${DISJOINT_NOTE}. Alloy 6 itself would refuse this model.\n\`pewter convert\` rewrites it for the Analyzer.`;
  log.warn({ code: 'older-alloy', message, span });
}

export function warnOfCallInBound(log: Log, { text, span }: Name): void {
  const message = `This field's bound calls \`${text}\`. Alloy 6 itself would refuse this model, because it allows no call there.\nTo share the model with the Analyzer, write out the expression, or move the constraint into a fact.`;
  log.warn({ code: 'call-in-field-bound', message, span });
}

/** A parameter or a `let` name may stand for something that changes, and a call may reach it. */
export function warnOfStaticPrime(scope: Scope, operand: Relation, span: Span): void {
  const isRigid = (term: Term & { kind: 'variable' }): boolean => {
    for (let local = scope.locals; local; local = local.outer) if (local.rigid === term.variable) return true;
    return false;
  };
  const mayChange = someTerm([operand], (term) => {
    if (term.kind === 'variable') return !isRigid(term);
    if (term.kind === 'sig') return term.sig.variable || term.sig.builtin === 'univ';
    if (term.kind === 'field') return term.field.variable;
    return ['call', 'iden', 'reflexiveClosure', 'witness'].includes(term.kind) || term.sort === 'formula';
  });
  if (mayChange || scope.expanding) return;
  const text = oneLine(operand.span);
  const declared = operand.kind === 'join' ? operand.right : operand;
  const name =
    declared.kind === 'field'
      ? declared.field.name
      : declared.kind === 'sig' && !declared.sig.builtin && declared.sig.name;
  const reason =
    operand.kind === 'variable'
      ? 'a quantified variable is the same in every state'
      : name
        ? `\`${name}\` is not declared \`var\``
        : 'nothing in it is declared `var`';
  const message = lines(
    `The prime changes nothing: ${reason}, so ${quote(span)} is the same as \`${text}\`.`,
    name && `To let it change, declare it \`var ${declared.kind === 'sig' ? 'sig ' : ''}${name}\`.`,
    operand.kind === 'variable' && `Put the prime on a \`var\` field: \`${text}.field'\`.`,
  );
  scope.job.log.warn({ code: 'prime-on-static', message, span });
}

function holdsOne(bound: Bound): boolean {
  const multiplicity = bound.kind === 'within' ? bound.multiplicity : bound.rightMultiplicity;
  return multiplicity === 'one' || multiplicity === 'lone';
}

/** The variables that stand for one atom, or for what looks like one number. */
const scalars = new WeakSet<Variable>();

export function noteVariable(variable: Variable, meaning: Bound | Term): void {
  const isScalar =
    'sort' in meaning
      ? meaning.sort === 'number' || (meaning.sort === 'relation' && isNumber(meaning))
      : holdsOne(meaning);
  if (isScalar) scalars.add(variable);
}

/** Whether it looks like one number and not like a set of them. */
function isNumber(term: Relation): boolean {
  if (!includesInt(term.type) || term.type.products.length > 1) return false;
  switch (term.kind) {
    case 'singleton':
      return true;
    case 'variable':
      return scalars.has(term.variable);
    case 'call':
      return holdsOne(term.callee.result);
    case 'prime':
      return isNumber(term.operand);
    case 'join':
      return endsInOne(term.right);
    case 'union':
    case 'difference':
      return isNumber(term.left) && isNumber(term.right);
    default:
      return false;
  }
}

function endsInOne(term: Relation): boolean {
  if (term.kind === 'prime') return endsInOne(term.operand);
  if (term.kind === 'join') return endsInOne(term.right);
  return term.kind === 'field' && term.field.value.kind === 'bounded' && holdsOne(term.field.value.bound);
}

function asArithmetic(term: Relation): string {
  if (term.kind !== 'union' && term.kind !== 'difference') return textOf(term.span);
  return `${term.kind === 'union' ? 'plus' : 'minus'}[${asArithmetic(term.left)}, ${asArithmetic(term.right)}]`;
}

/** For a term that is used as one number. */
export function warnOfSetArithmetic(log: Log, term: Term): void {
  if (term.sort !== 'relation' || (term.kind !== 'union' && term.kind !== 'difference') || !isNumber(term)) return;
  const { kind, span } = term;
  const call = asArithmetic(term);
  const meaning =
    kind === 'union'
      ? '`+` is set union, not addition: `2 + 2` is `2`'
      : '`-` is set difference, not subtraction: `3 - 1` is `3`';
  const message = `${meaning}.\nFor arithmetic, write \`${call.replace(/\s+/g, ' ')}\`.`;
  log.warn({ code: 'set-arithmetic', message, span, fixes: [rewrite(span, call)] });
}

/** `s = 1 + 2` is a fair thing to say of a set of integers. */
export function warnOfSetEquation(log: Log, left: Relation, right: Relation): void {
  if (isNumber(right)) warnOfSetArithmetic(log, left);
  if (isNumber(left)) warnOfSetArithmetic(log, right);
}

/** `run p { … }` does not apply the predicate `p`. */
export function warnOfLabel(
  job: Job,
  { verb, target }: CommandParagraph,
  label: Name,
  namesakes: readonly Symbol[],
  body: Formula,
): void {
  const kinds = verb === 'run' ? ['pred'] : ['assert', 'pred'];
  const hidden = namesakes.find(({ kind, span }) => kinds.includes(kind) && !span.source.library);
  const isWrittenBefore =
    label.span.start < target.span.start &&
    /^\s*:/.test(label.span.source.text.slice(label.span.end, target.span.start));
  if (!hidden || isWrittenBefore) return;
  job.session.runDeferred();
  if (someTerm([body], (term) => term.kind === 'call' && term.callee.name === label.text, { throughCalls: true }))
    return;
  const { text, span } = label;
  const advice =
    hidden.kind === 'pred'
      ? `the predicate \`${text}\` is not applied.\nTo apply it, call it inside the braces`
      : `the assertion \`${text}\` is not checked.\nTo check it, write \`check ${text}\` with no braces`;
  job.log.warn({ code: 'label-hides-name', message: `\`${text}\` is only a label here: ${advice}.`, span });
}

export function warnOfFollowUp(log: Log, { verb, span }: CommandParagraph): void {
  const message = `Of commands chained with \`=>\`, only this last \`${verb}\` is run. The Analyzer runs the earlier ones first, and may give the verdict of one of them.\nRemove \`=>\` to run each on its own.`;
  log.warn({ code: 'chained-command', message, span });
}
