// Where Pewter differs from the Analyzer on purpose (docs/differences.md). Each is told by its cause, never by a file.
import type { CheckedSource } from '../../src/model/api.js';
import type { Command, Model, Sig } from '../../src/model/model.js';
import type { Term } from '../../src/model/terms.js';
import { isTemporalOperator, someTerm } from '../../src/model/walk.js';
import { tokenize } from '../../src/syntax/lexer.js';
import type { Span } from '../../src/syntax/source.js';
import type { Failure, Solved } from '../reference/reference.js';

const EXTENSIONS = new Set(['primed-name', 'call-in-field-bound']);

/** The Analyzer failed inside, on a model that it had accepted. */
function isCrash({ error, message }: Failure): boolean {
  return error === 'crash' || error === 'ErrorFatal' || (error === 'ErrorAPI' && /^Mutable expression/.test(message!));
}

/** A text that the Analyzer takes for another, so that none of its answers count. */
export function misreading(name: string, text: string): string | undefined {
  if (!name.endsWith('.md') && /^---\s*\n/.test(text)) return 'the Analyzer reads a first line of dashes as Markdown';
  const { comments } = tokenize({ name, text });
  const staysOpen = comments.some(({ start, end }) => text.slice(start, end) === '/**/' && text.includes('*/', end));
  return staysOpen ? 'the Analyzer does not close an empty comment' : undefined;
}

/** Why Pewter accepts a model that the Analyzer refuses. */
export function extension(checked: CheckedSource, refusal: Failure): string | undefined {
  if (isCrash(refusal)) return 'the Analyzer crashes';
  return checked.diagnostics.find(({ code }) => EXTENSIONS.has(code))?.code;
}

/** Whether a static signature has a `var` extension, in a hierarchy in which some scope is exact. */
function mixesVarAndExact(model: Model, { scope }: Command): boolean {
  const topOf = (sig: Sig): Sig => (sig.parent ? topOf(sig.parent) : sig);
  const written = [...model.exact, ...scope.sigs.filter(({ exact }) => exact)].map(({ sig }) => sig);
  const exact = [...written, ...model.sigs.filter(({ multiplicity }) => multiplicity === 'one')].map(topOf);
  return model.sigs.some((sig) => sig.variable && sig.parent?.variable === false && exact.includes(topOf(sig)));
}

/** Why Pewter's answer to a command is not the Analyzer's. */
export function departure(model: Model, command: Command, ours: Solved, theirs: Solved): string | undefined {
  if (ours.error) {
    const unreached = ours.error === 'higher-order' && theirs.clauses === 0;
    return unreached ? 'the Analyzer has its answer before it meets a quantifier over sets' : undefined;
  }
  if (isCrash(theirs)) return 'the Analyzer crashes';
  if (theirs.message?.includes('higher-order')) return 'Pewter solves more quantifiers over sets';
  if (theirs.error && command.scope.steps?.max === Infinity)
    return 'the Analyzer needs a model checker for "1.. steps"';
  const losesTraces = ours.states && !theirs.error && ours.states < (theirs.states ?? Infinity);
  if (losesTraces && mixesVarAndExact(model, command))
    return 'the Analyzer loses traces where var meets an exact scope';
  const formulas = [command.formula, ...model.facts.map(({ formula }) => formula)];
  const isTemporal = someTerm(formulas, isTemporalOperator, { throughCalls: true });
  const isStatic = ![...model.sigs, ...model.fields].some(({ variable }) => variable);
  const unnoticed = theirs.error ? theirs.message?.includes('"steps"') : !theirs.temporal;
  return isTemporal && isStatic && unnoticed ? 'the Analyzer drops temporal operators inside calls' : undefined;
}

/**
 * In a comparison or in arithmetic the Analyzer takes `#` of a number for the number: both `#3 = 1` and `#3 > 2` hold.
 * This is the same model with `e + none` for each such operand, which it reads rightly; undefined where there is none.
 */
export function withCountsRespelt(model: Model, command: Command, text: string): string | undefined {
  const operands = new Map<string, Span>();
  const formulas = [command.formula, ...model.facts.map(({ formula }) => formula)];
  const collect = (term: Term): boolean => {
    if (term.kind !== 'cardinality' || term.operand.span.source.text !== text) return false;
    const { type, span } = term.operand;
    if (type.arity === 1 && type.products.some(([sig]) => sig.builtin)) operands.set(`${span.start}-${span.end}`, span);
    return false;
  };
  someTerm(formulas, collect, { throughCalls: true });
  if (operands.size === 0) return undefined;
  const insertions = [...operands.values()].flatMap(({ start, end }) => [
    { at: start, added: '((' },
    { at: end, added: ') + none)' },
  ]);
  return insertions
    .sort((a, b) => b.at - a.at)
    .reduce((respelt, { at, added }) => respelt.slice(0, at) + added + respelt.slice(at), text);
}
