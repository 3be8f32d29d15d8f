// What cannot be rewritten: the places where the Analyzer will refuse a model, or may give another verdict.
import type { CheckedSource } from '../../../model/api.js';
import type { Command } from '../../../model/model.js';
import type { Declaration, Term } from '../../../model/terms.js';
import { boundsOf, childrenOf, isTemporalOperator, someTerm } from '../../../model/walk.js';
import type { Diagnostic } from '../../../syntax/diagnostic.js';
import { parse } from '../../../syntax/parser.js';
import type { Source, Span } from '../../../syntax/source.js';
import type { Expr } from '../../../syntax/tree.js';
import { childrenOf as expressionsIn } from '../../../syntax/walk.js';

/** `sources` are the root and its modules. */
export function flagsOf({ model, commands }: CheckedSource, sources: readonly Source[]): Diagnostic[] {
  const flags = new Map<string, Diagnostic>();
  const flag = (span: Span, message: string): void => {
    const key = `${span.source.name} ${span.start} ${message}`;
    if (!span.source.library) flags.set(key, { severity: 'warning', code: 'not-portable', message, span });
  };
  for (const span of sources.flatMap(macrosAsArguments)) {
    flag(span, 'The Analyzer refuses a macro as the argument of a macro.\nWrite this call out.');
  }
  const facts = model?.facts ?? [];
  const checked = commands.flatMap(({ command }) => command ?? []);
  const isTemporal = !!model && [...model.sigs, ...model.fields].some(({ variable }) => variable);
  for (const command of checked)
    flagCommand(
      command,
      isTemporal,
      facts.map(({ formula }) => formula),
      flag,
    );
  for (const { formula, appended } of facts) flagWitnesses(formula, true, !appended, flag);
  someTerm(
    [...facts, ...checked].map(({ formula }) => formula),
    (term) => {
      if (term.kind === 'cardinality' && term.operand.kind === 'singleton') {
        flag(term.span, 'The Analyzer may take `#` of a number to be that number, where Pewter counts one atom.');
      } else if (term.kind === 'not' && term.operand.kind === 'totalOrder') {
        flag(term.span, 'The Analyzer may not negate `pred/totalOrder`, and so give another verdict.');
      }
      return false;
    },
    { throughCalls: true },
  );
  return [...flags.values()];
}

type Flag = (span: Span, message: string) => void;

function flagCommand({ kind, formula, scope, span }: Command, isTemporal: boolean, facts: Term[], flag: Flag): void {
  const { steps } = scope;
  if (steps?.max === Infinity) flag(steps.span, 'The Analyzer needs an external model checker for unbounded steps.');
  if (steps?.max === 1) flag(steps.span, 'The Analyzer crashes on some commands for one step.');
  const roots = [formula, ...facts];
  if (
    !isTemporal &&
    !someTerm(roots, isTemporalOperator) &&
    someTerm(roots, isTemporalOperator, { throughCalls: true })
  ) {
    const advice = 'Add `always some univ` to this command, so that it sees them.';
    flag(span, `With nothing \`var\`, the Analyzer ignores temporal operators that occur only in calls.\n${advice}`);
  }
  flagWitnesses(formula, kind === 'run', true, flag);
}

/** The Analyzer finds a set for a quantifier only where nothing but conjunctions and existentials stand around it. */
function flagWitnesses(root: Term, rootPositive: boolean, rootOutermost: boolean, flag: Flag): void {
  const seen = new Map<Term, Set<string>>();
  const stack: [Term, boolean, boolean][] = [[root, rootPositive, rootOutermost]];
  for (let next; (next = stack.pop());) {
    const [term, positive, outermost] = next;
    const ways = seen.get(term) ?? new Set();
    if (ways.has(`${positive} ${outermost}`)) continue;
    seen.set(term, ways.add(`${positive} ${outermost}`));
    if (term.kind === 'quantified') {
      const overSets = term.declarations.find(isHigherOrder);
      const exists =
        term.quantifier === 'some' ? positive : (term.quantifier === 'all' || term.quantifier === 'no') && !positive;
      if (overSets && !outermost)
        flag(overSets.span, 'The Analyzer may refuse this quantifier over sets, as it is nested.');
      else if (overSets && !exists)
        flag(overSets.span, 'The Analyzer refuses this quantifier over sets, as every set matters.');
      for (const bound of boundsOf(term.declarations)) stack.push([bound, positive, false]);
      stack.push([term.body, positive !== (term.quantifier === 'no'), outermost && exists]);
    } else if (term.sort !== 'formula') {
      for (const child of term.kind === 'call' ? [term.callee.body, ...term.args] : childrenOf(term))
        stack.push([child, true, false]);
    } else if (term.kind === 'call') stack.push([term.callee.body, positive, outermost]);
    else if (term.kind === 'not') stack.push([term.operand, !positive, outermost]);
    else if (term.kind === 'implies') {
      stack.push([term.left, !positive, outermost && !positive], [term.right, positive, outermost && !positive]);
    } else {
      const children = childrenOf(term);
      const conjoins = term.kind === 'let' || children.length === 1 || term.kind === (positive ? 'and' : 'or');
      for (const child of children) stack.push([child, positive, outermost && conjoins]);
    }
  }
}

function isHigherOrder({ bound }: Declaration): boolean {
  return bound.kind !== 'within' || bound.multiplicity !== 'one' || bound.set.type.arity > 1;
}

function macrosAsArguments(source: Source): Span[] {
  const { paragraphs } = parse(source);
  const macros = new Set(
    paragraphs.flatMap((each) => (each.kind === 'macro' && each.params.length > 0 ? [each.name.text] : [])),
  );
  const isMacro = (expr: Expr): boolean => expr.kind === 'name' && macros.has(expr.text);
  const within = (expr: Expr): Span[] => [
    ...(expr.kind === 'box' && isMacro(expr.target) ? expr.args.filter(isMacro).map(({ span }) => span) : []),
    ...expressionsIn(expr).flatMap(within),
  ];
  return macros.size === 0 ? [] : paragraphs.flatMap(expressionsIn).flatMap(within);
}
