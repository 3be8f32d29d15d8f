// A result that rests on a value which Alloy defines, but which a reader would take for an error: a division by zero, a
// call past the recursion depth, a set read as a number, or an argument that its parameter does not admit.
import { fits } from '../../instance/bounds.js';
import { Evaluator, valueText } from '../../instance/evaluator.js';
import type { Instance, Tuple } from '../../instance/instance.js';
import type { Declaration, Formula, Numeric, Relation, Term, Variable } from '../../model/terms.js';
import { INT_TYPE } from '../../model/types.js';
import { childrenOf, isTemporalOperator } from '../../model/walk.js';
import { textOf, type Span } from '../../syntax/source.js';
import { dimensionsOf, recursionText, searchBounds } from '../conflict/bounds.js';
import type { ExplainContext } from '../context.js';
import type { Explanation } from '../explanation.js';
import { constraintsOf, counted, equal, recursiveCalls, samePlace, unary, type Of, type Point } from '../terms.js';
import { Dependence, type Detector } from '../walk/dependence.js';
import { Reader } from '../walk/reader.js';
import { sumAdvice, summedField } from '../walk/traps.js';
import { nounFor, quoted, sentences, setText } from '../wording.js';
import { partsOf } from './guards.js';

interface Finding {
  /** Follows "rests on …:". */
  readonly what: string;
  readonly advice: string;
  readonly span: Span;
  /** The terms whose values `what` gives. */
  readonly stated: readonly { readonly term: Term; readonly point: Point }[];
  readonly point: Point;
}

interface Pitfall {
  readonly code: string;
  /** Follows "rests on". */
  readonly name: string;
  suspects(term: Term): boolean;
  detect(reader: Reader, term: Term, point: Point, written: Term): Finding | undefined;
  /** The formula that is true where a term as the user wrote it falls into this. */
  trigger?(term: Term): Formula | undefined;
}

const MOST_PROBES = { short: 3, full: 20 };

/** What the instance rests on. */
export function pitfallsInInstance(context: ExplainContext): Explanation[] {
  const { model, command, instance } = context.outcome;
  const constraints = constraintsOf(model, command);
  const warnings = pitfallsOf(context).flatMap((pitfall) => {
    const lead = `This ${nounFor(command)} rests on ${pitfall.name}`;
    const matters = pitfall.code === 'recursion-cut-off' ? brokenByDeeperRecursion(context, constraints) : constraints;
    return warningOf(context, pitfall, instance!, matters, lead) ?? [];
  });
  // A call that is cut off gives an empty set, which needs no second warning.
  return warnings.filter((it, i) => !warnings.slice(0, i).some(({ span }) => samePlace(span, it.span)));
}

/** A check passes, but for some instance only thanks to a pitfall in the assertion. */
export function pitfallsInAssertion(context: ExplainContext): Explanation[] {
  const { command } = context.outcome;
  const { leaves } = partsOf(command.formula);
  let probes = MOST_PROBES[context.effort];
  return pitfallsOf(context).flatMap((pitfall) => {
    for (const { formula, enclose } of leaves)
      for (const term of readDirectly(formula)) {
        const trigger = pitfall.trigger?.(term);
        const instance = trigger && probes-- > 0 && context.find(context.probe(enclose(trigger)), { smallest: true });
        const lead = `This check passes, but in the instance below the assertion rests on ${pitfall.name}`;
        const warning = instance && warningOf(context, pitfall, instance, [command.formula], lead);
        if (warning) return [{ ...warning, example: { caption: 'An instance in which that happens:', instance } }];
      }
    return [];
  });
}

/** A check passes, but has a counterexample once its calls may go deeper. */
export function hiddenByRecursion(context: ExplainContext): Explanation[] {
  const { command } = context.outcome;
  const dimensions = dimensionsOf(context, command, context.terms).filter(({ name }) => name === 'recursion');
  const working = searchBounds(context, command, dimensions).working;
  if (!working) return [];
  const summary = sentences(
    `This check passes only because the recursion depth is ${context.options.recursion}.`,
    'Past that, a function gives an empty set and a predicate is false.',
    `There is a counterexample ${working.text}.`,
  );
  const { span } = command;
  return [{ code: 'recursion-cut-off', severity: 'warning', summary, span, steps: [], claims: [working.claim] }];
}

function warningOf(
  context: ExplainContext,
  pitfall: Pitfall,
  instance: Instance,
  constraints: readonly Formula[],
  lead: string,
): Explanation | undefined {
  return context.attempt(() => {
    const reader = new Reader(instance, context.settings);
    const detector: Detector<Finding> = {
      suspects: (term) => pitfall.suspects(term),
      detect: (...where) => pitfall.detect(reader, ...where),
    };
    const dependence = new Dependence(reader.evaluator, detector);
    for (const formula of constraints) {
      const finding = dependence.doubtIn(formula);
      if (!finding) continue;
      const { what, advice, span, stated, point } = finding;
      reader.tellVisitsFor(formula);
      for (const it of stated) reader.stated(it.term, it.point);
      const when = instance.trace ? `in ${reader.stateName(point.position)}, ` : '';
      const summary = `${lead}: ${when}${what}. ${advice}`;
      return { code: pitfall.code, severity: 'warning', summary, span, steps: [], claims: reader.claims } as const;
    }
    return undefined;
  });
}

/** A recursion such as `n + below[n.next]` always runs out of depth, and mostly to no effect. */
function brokenByDeeperRecursion(context: ExplainContext, constraints: readonly Formula[]): Formula[] {
  const { instance } = context.outcome;
  const depth = context.options.recursion!;
  let broken: Formula[] = [];
  for (const recursion of [depth + 1, 2 * depth + 2, 4 * depth + 4]) {
    const deeper = new Evaluator(instance!, { ...context.settings, recursion });
    const found = context.attempt(() => constraints.filter((formula) => !deeper.evaluate(formula)));
    if (!found) break;
    if (found.length > 0) broken = found;
  }
  return broken;
}

/** The terms of a formula that are read with its own variables and in its own state. */
function readDirectly(term: Term): Term[] {
  const isOpaque = term.kind === 'let' || 'declarations' in term || isTemporalOperator(term);
  return isOpaque ? [] : [term, ...childrenOf(term).flatMap(readDirectly)];
}

/** Those that the model could fall into. */
function pitfallsOf(context: ExplainContext): Pitfall[] {
  const { terms, options, outcome } = context;
  const atoms = new Set<Variable>([
    ...outcome.model.facts.flatMap(({ appended }) => appended?.self ?? []),
    ...terms.flatMap((term) =>
      'declarations' in term ? term.declarations.filter(isOverAtoms).flatMap((it) => it.variables) : [],
    ),
  ]);
  /** Whether it is one atom in every instance. */
  const isAtom = (term: Relation): boolean =>
    term.kind === 'singleton' ||
    (term.kind === 'variable' && atoms.has(term.variable)) ||
    (term.kind === 'sig' && term.sig.multiplicity === 'one') ||
    (term.kind === 'call' && term.callee.body.kind === 'singleton') ||
    (term.kind === 'prime' && isAtom(term.operand)) ||
    (term.kind === 'join' && isAtom(term.left) && term.left.type.arity === 1 && isTotalOver(term.right, term.left));
  const numbers = outcome.scopes.bitwidth > 0 ? [DIVISION, setAsNumber(isAtom), emptyAsZero(isAtom)] : [];
  const all = [
    ...(options.recursion ? [cutOff(options.recursion, terms)] : []),
    ...numbers,
    unfitArgument(isAtom, outcome.command.kind === 'run'),
  ];
  return all.filter((pitfall) => terms.some((term) => pitfall.suspects(term)));
}

function isOverAtoms({ bound }: Declaration): boolean {
  return bound.kind === 'within' && bound.multiplicity === 'one';
}

/** A static `one` field of a signature that has all the atoms of `owners`. */
function isTotalOver(relation: Relation, owners: Relation): boolean {
  if (relation.kind !== 'field' || owners.kind !== 'sig') return false;
  const { value, owner } = relation.field;
  return (
    owner === owners.sig &&
    value.kind === 'bounded' &&
    value.bound.kind === 'within' &&
    value.bound.multiplicity === 'one'
  );
}

/** A parameter of the library stands for what the user wrote as its argument. */
function asWritten({ evaluator }: Reader, term: Relation, point: Point): { term: Relation; point: Point } {
  let { bindings } = point;
  while (term.kind === 'variable' && term.span.source.library) {
    const substitute = evaluator.substituteOf(term.variable, bindings);
    if (!substitute) break;
    [term, bindings] = [substitute.term as Relation, substitute.bindings];
  }
  return { term, point: { position: point.position, bindings } };
}

/** The sets that a term, or the library's arithmetic that it calls, reads as numbers. */
function setsSummedBy(term: Term): readonly Relation[] {
  if (term.kind === 'total') return samePlace(term.span, term.operand.span) ? [term.operand] : [];
  const isArithmetic = term.kind === 'call' && term.callee.span.source.library && term.callee.body.kind === 'singleton';
  return isArithmetic ? term.args.filter((arg) => arg.type.products.flat().some((sig) => sig.builtin === 'Int')) : [];
}

function isDivision(term: Term): term is Of<'arithmetic', Numeric> {
  return term.kind === 'arithmetic' && (term.op === 'div' || term.op === 'rem');
}

const DIVISION: Pitfall = {
  code: 'division-by-zero',
  name: 'a division by zero',
  suspects: isDivision,
  detect(reader, term, point, written) {
    if (!isDivision(term) || reader.valueOf(term.right, point) !== 0) return undefined;
    const [dividend, value] = [reader.valueOf(term.left, point), reader.valueOf(term, point)];
    const what = `${quoted(written.span)} divides ${dividend} by zero, which gives ${value} and no error`;
    const advice = 'Require the divisor not to be 0, or use `%set overflow forbid` or `--overflow forbid`.';
    const stated = term.right.kind === 'total' ? [asWritten(reader, term.right.operand, point)] : [];
    return { what, advice, span: written.span, stated, point };
  },
  trigger(term) {
    const body = term.kind === 'call' && term.callee.span.source.library ? term.callee.body : undefined;
    if (term.kind !== 'call' || body?.kind !== 'singleton' || !isDivision(body.operand)) return undefined;
    const divisor = term.args[1];
    const operand: Numeric = { sort: 'number', kind: 'literal', value: 0, span: divisor.span };
    const zero: Relation = { sort: 'relation', kind: 'singleton', operand, type: INT_TYPE, span: divisor.span };
    const isNonZero = divisor.kind === 'singleton' && divisor.operand.kind === 'literal' && divisor.operand.value !== 0;
    return isNonZero ? undefined : equal(divisor, zero);
  },
};

function setAsNumber(isAtom: (term: Relation) => boolean): Pitfall {
  return {
    code: 'set-as-number',
    name: 'a set that is added up',
    suspects: (term) => term.kind === 'total' && !isAtom(term.operand),
    detect(reader, total, at, written) {
      const { operand } = total as Of<'total', Numeric>;
      const { term, point } = asWritten(reader, operand, at);
      const set = reader.valueOf(term, point);
      const stated = [{ term, point }];
      const value = `${quoted(term.span)} is ${setText(set)}`;
      const { owners, field } = summedField({ ...(total as Of<'total', Numeric>), operand: term }) ?? {};
      const tuples = owners && field ? rowsOf(reader.valueOf(field, point), reader.valueOf(owners, point)) : [];
      const exact = tuples.reduce((sum, [, atom]) => sum + (Number(atom) || 0), 0);
      const distinct = set.reduce((sum, [atom]) => sum + (Number(atom) || 0), 0);
      if (owners && field && exact !== distinct) {
        const what = `${quoted(term.span)} is the set \`${valueText(set)}\`, which contains each distinct value once. So its sum is ${reader.valueOf(total, at)}, although the ${tuples.length} values add up to ${exact}`;
        return { what, advice: sumAdvice(owners, field), span: term.span, stated, point };
      }
      if (set.length < 2 || !samePlace(total.span, operand.span) || term.span.source.library) return undefined;
      const user = written === total ? 'Where a number is needed, it' : `${quoted(written.span)} needs a number, so it`;
      const what = `${value}. ${user} stands for its sum, ${reader.valueOf(total, at)}`;
      const advice =
        'If you mean each of its numbers, quantify over them with `all`. If you mean the sum, write `sum`.';
      return { what, advice, span: term.span, stated, point };
    },
    trigger(term) {
      const set = setsSummedBy(term).find((it) => !isAtom(it));
      return set && unary('not', counted('lone', set));
    },
  };
}

function rowsOf(tuples: readonly Tuple[], owners: readonly Tuple[]): Tuple[] {
  const atoms = new Set(owners.flat());
  return tuples.filter(([owner]) => atoms.has(owner));
}

function emptyAsZero(isAtom: (term: Relation) => boolean): Pitfall {
  return {
    code: 'empty-as-zero',
    name: 'an empty set that is read as a number',
    // `sum` of nothing is 0 on purpose.
    suspects: (term) => term.kind === 'total' && !isAtom(term.operand) && samePlace(term.span, term.operand.span),
    detect(reader, total, at) {
      const { term, point } = asWritten(reader, (total as Of<'total', Numeric>).operand, at);
      if (term.span.source.library || reader.valueOf(term, point).length > 0) return undefined;
      const code = quoted(term.span);
      const advice = `If that is not meant, test \`some ${code.slice(1, -1)}\` first.`;
      return { what: `${code} is empty, and counts as 0`, advice, span: term.span, stated: [{ term, point }], point };
    },
    trigger(term) {
      const set = setsSummedBy(term).find((it) => !isAtom(it));
      return set && counted('no', set);
    },
  };
}

/** Sound models often pass an empty set for a plain `n: Node`, and mean it. Only a counterexample puts that in doubt. */
function unfitArgument(isAtom: (term: Relation) => boolean, isRun: boolean): Pitfall {
  const openArguments = (term: Term): { name: string; declaration: Declaration; arg: Relation }[] => {
    if (term.kind !== 'call' || term.callee.span.source.library) return [];
    const parameters = term.callee.parameters.flatMap((declaration) =>
      declaration.variables.map(({ name }) => ({ name, declaration })),
    );
    return parameters
      .map((parameter, i) => ({ ...parameter, arg: term.args[i] }))
      .filter(
        ({ declaration: { bound }, arg }) => bound.kind === 'within' && bound.multiplicity !== 'set' && !isAtom(arg),
      );
  };
  return {
    code: 'argument-multiplicity',
    name: 'an argument that does not fit its parameter',
    suspects: (term) => openArguments(term).length > 0,
    detect(reader, call, point) {
      for (const { name, declaration, arg } of openArguments(call)) {
        const { bound } = declaration;
        const value = reader.valueOf(arg, point);
        if (bound.kind !== 'within' || fits(value.length, bound.multiplicity)) continue;
        if (isRun && value.length === 0 && !hasWrittenMultiplicity(declaration)) continue;
        const declared = `\`${name}\` is ${hasWrittenMultiplicity(declaration) ? 'declared' : 'by default'} \`${bound.multiplicity}\``;
        const what = `in ${quoted(call.span)}, ${quoted(arg.span)} is ${setText(value)}, but the parameter ${declared}`;
        const advice = `A parameter's multiplicity is not enforced in a call. Test \`${bound.multiplicity} ${quoted(arg.span).slice(1, -1)}\` first, or declare the parameter \`set\`.`;
        return { what, advice, span: call.span, stated: [{ term: arg, point }], point };
      }
      return undefined;
    },
    trigger(term) {
      const open = openArguments(term).find(({ declaration }) => hasWrittenMultiplicity(declaration));
      const bound = open?.declaration.bound;
      if (bound?.kind !== 'within' || bound.multiplicity === 'set') return undefined;
      return unary('not', counted(bound.multiplicity, open!.arg));
    },
  };
}

function hasWrittenMultiplicity({ span }: Declaration): boolean {
  return /:\s*(disj\s+)?(one|lone|some)\b/.test(textOf(span));
}

function cutOff(depth: number, terms: readonly Term[]): Pitfall {
  const calls = new Set<Term>(recursiveCalls(terms));
  return {
    code: 'recursion-cut-off',
    name: 'a recursion that ran out of depth',
    suspects: (term) => calls.has(term),
    detect({ evaluator }, term, point) {
      if (term.kind !== 'call' || evaluator.enter(term, point.bindings)) return undefined;
      const value = term.sort === 'formula' ? 'is taken to be false' : 'gives an empty set';
      const what = `${quoted(term.span)} is past the recursion depth of ${depth}, so it ${value}`;
      return { what, advice: `Try ${recursionText(2 * depth + 2)}.`, span: term.span, stated: [], point };
    },
  };
}
