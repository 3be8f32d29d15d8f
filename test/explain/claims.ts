// Checks each claim of an explanation by another route than the one that found it: the source is rewritten and solved
// afresh, or the text that the reader sees is parsed again and evaluated. The model's last line must be its command.
import { expect } from 'vitest';
import type { Origin } from '../../src/engine/contract.js';
import type { Claim, Explanation, ValueClaim } from '../../src/explain/explanation.js';
import type { SolvedCommand } from '../../src/explain/index.js';
import { conjunction, contains, counted, goalOf, isTemporal, termsOf, unary } from '../../src/explain/terms.js';
import { quoted, setText } from '../../src/explain/wording.js';
import { Evaluator, type Value } from '../../src/instance/evaluator.js';
import { tuplesAt, type Instance } from '../../src/instance/instance.js';
import { brokenConstraint } from '../../src/instance/verify.js';
import type { Command, Field, Model, Sig } from '../../src/model/model.js';
import type { Bound, Formula } from '../../src/model/terms.js';
import { parseExpression } from '../../src/syntax/parser.js';
import { textOf } from '../../src/syntax/source.js';
import { checked, engine, solved } from './support.js';

type Of<Kind> = Claim & { kind: Kind };

export class ClaimChecker {
  private readonly text: string;
  private module?: ReturnType<typeof checked>['module'];

  constructor(private readonly outcome: SolvedCommand) {
    this.text = outcome.command.span.source.text;
  }

  /** Gives the kinds of the claims that could be checked. */
  check(explanation: Explanation): string[] {
    expectWordsToBeClaimed(explanation);
    return (explanation.claims ?? []).flatMap((claim) => (this.holds(claim) === 'skipped' ? [] : claim.kind));
  }

  private holds(claim: Claim): 'skipped' | void {
    switch (claim.kind) {
      case 'verdict':
        return this.verdict(claim);
      case 'conflict':
        return this.conflict(claim);
      case 'near-miss':
        return this.nearMiss(claim);
      case 'unreached':
        return this.unreached(claim);
      case 'always-empty': {
        const check = `check { ${claim.sig.variable ? 'always ' : ''}no ${claim.sig.label} or ${this.assertionText()} and some none }`;
        return expect(this.hasInstance(this.withCommand(check + this.scopeText()))).toBe(false);
      }
      case 'dead-end':
        return this.deadEnd(claim);
      case 'value':
        return this.value(claim);
    }
  }

  private hasInstance(text: string, options = this.outcome.options) {
    const { model, commands, diagnostics } = checked(text);
    expect(commands[0]?.command, `${diagnostics[0]?.message}\n${text}`).toBeDefined();
    return solved(model!, commands[0].command!, { ...options, lively: false }).instance !== undefined;
  }

  private get lastLine() {
    return this.text.trimEnd().split('\n').at(-1)!;
  }

  private scopeText() {
    return / for \d.*| for exactly .*/.exec(this.lastLine)?.[0] ?? '';
  }

  private assertionText() {
    return /\{.*\}/.exec(this.lastLine)?.[0] ?? '{}';
  }

  private withCommand(line: string) {
    return this.text.slice(0, this.text.lastIndexOf(this.lastLine)) + line;
  }

  private verdict({ command, scope, recursion, satisfiable }: Of<'verdict'>) {
    const options = { ...this.outcome.options, ...(recursion && { recursion }) };
    const head = this.lastLine.slice(0, this.lastLine.length - this.scopeText().length);
    const text = scope ? this.withCommand(`${head} ${scope}`) : this.text;
    if (command === this.outcome.command) return expect(this.hasInstance(text, options), text).toBe(satisfiable);
    // A probe has no text, so only its scope is read again.
    const { model } = this.outcome;
    const parsed = checked(text).commands[0].command!.scope;
    const own = (sig: Sig) => model.sigs.find(({ label }) => label === sig.label) ?? sig;
    const again = { ...command, scope: { ...parsed, sigs: parsed.sigs.map((it) => ({ ...it, sig: own(it.sig) })) } };
    expect(solved(model, again, options).instance !== undefined, scope).toBe(satisfiable);
  }

  private conflict({ command, formulas, structure, minimal, slack }: Of<'conflict'>) {
    const { model, options, scopes } = this.outcome;
    const alone = only(model, command, formulas, 'solving');
    // The atoms of `String` are the literals in the text, and a command with no temporal operator takes no `steps`.
    const strings = termsOf(model, command).flatMap((term) => (term.kind === 'string' ? counted('some', term) : []));
    const time = scopes.steps ? [unary('always', conjunction(command.span))] : [];
    const formula = conjunction(command.span, goalOf(alone.command), ...strings, ...time);
    expect(solved(alone.model, { ...alone.command, kind: 'run', formula }, options).instance).toBeUndefined();

    if (command === this.outcome.command && !this.text.includes('"')) {
      const unnamed = model.facts.filter((fact) => !fact.appended && !formulas.some((it) => it.fact === fact));
      const own = unnamed.filter(({ span, formula }) => span.source === command.span.source && !isTemporal(formula));
      const text = own.reduceRight((it, { span }) => it.slice(0, span.start) + it.slice(span.end), this.text);
      expect(this.hasInstance(text), text).toBe(false);
    }
    if (!minimal) return;

    // The extractor only proposes each instance. The evaluator and a count of the atoms judge it.
    const members = [...formulas, ...(structure ?? [])];
    const granularity = structure ? ({ kind: 'declarations', spare: slack } as const) : ({ kind: 'formulas' } as const);
    const extractor = engine.coreExtractor(model, command, granularity, options);
    for (const dropped of members) {
      const rest = members.filter((it) => it !== dropped);
      const found = extractor.smallest(extractor.constraints.filter(({ key }) => rest.some((it) => it.key === key)));
      expect(found, `without ${textOf(dropped.span)}`).toBeDefined();
      const { instance, hints } = found!;
      // An order is empty only once its exact scope is dropped, and the evaluator allows no empty order.
      if (instance.sigs.some(({ order }) => order?.length === 0)) continue;
      const kept = only(model, command, rest, 'evaluating');
      expect(brokenConstraint(kept.model, kept.command, instance, { ...options, hints })?.what).toBeUndefined();
      for (const { kind, sig } of rest.filter(({ kind }) => kind === 'scope' || kind === 'exactScope')) {
        const { count } = scopes.sigs.find((scope) => scope.sig === sig!.label)!;
        for (const { length } of instance.sigs.find(({ label }) => label === sig!.label)!.values)
          expect(kind === 'scope' ? length <= count : length >= count).toBe(true);
      }
    }
    extractor.close();
  }

  private nearMiss({ command, instance, broken }: Of<'near-miss'>) {
    const { model, options } = this.outcome;
    const isBroken = (facts: Model['facts'], goal: Command, rest = model) =>
      brokenConstraint({ ...rest, facts }, goal, instance, options);
    const anything: Command = { ...command, kind: 'run', formula: conjunction(command.span) };
    const declaration = isBroken([], anything);
    expect(declaration !== undefined).toBe(broken.kind !== 'fact' && broken.kind !== 'command');
    if (declaration) return;
    for (const fact of model.facts) expect(isBroken([fact], anything) !== undefined).toBe(fact === broken.fact);
    expect(isBroken([], command) !== undefined).toBe(broken.kind === 'command');
  }

  /** If what is guarded is never read, the assertion may as well demand that the guard is never passed. */
  private unreached({ formula, probe, everywhere }: Of<'unreached'>) {
    const { model, options } = this.outcome;
    const parts =
      formula.kind === 'implies' ? [formula.left] : formula.kind === 'quantified' ? formula.declarations : [];
    if (!everywhere || !parts.every(({ span }) => contains(formula.span, span)))
      return expect(solved(model, probe, { ...options, symmetry: 0 }).instance).toBeUndefined();
    const guard = parts.map(({ span }) => textOf(span)).join(', ');
    const never = formula.kind === 'implies' ? `not (${guard})` : `no ${guard} | no none`;
    const { start, end } = formula.span;
    const text = `${this.text.slice(0, start)}((${textOf(formula.span)}) and (${never}))${this.text.slice(end)}`;
    expect(this.hasInstance(text), text).toBe(false);
  }

  private deadEnd({ instance, hides }: Of<'dead-end'>) {
    const { command, options } = this.outcome;
    const last = instance.trace!.length - 1;
    if (hides) expect(new Evaluator(instance, options).evaluate(goalOf(command))).toBe(true);
    else
      expect(
        this.hasInstance(this.withCommand(`run { always ${this.assertionText()} or no none }${this.scopeText()}`)),
      ).toBe(false);
    if (!this.text.includes('fact machine')) return;

    expect(this.evaluate('init', instance, 0)).toBe(true);
    for (let state = 0; state <= last; state++)
      expect(this.evaluate(state < last ? 'sound and step' : 'sound', instance, state)).toBe(true);
    const pinned = (state: number) =>
      instance.fields.map((field) => {
        const tuples = tuplesAt(field, state).map((tuple) => tuple.join('->').replaceAll('$0', ''));
        return tuples.length > 0 ? `${field.name} = ${tuples.join(' + ')}` : `no ${field.name}`;
      });
    const path = Array.from({ length: last + 1 }, (_, state) => pinned(state).join(' and ')).join(' ; ');
    const successor = this.withCommand(`run { ${path} and step and after sound } for ${last + 2} steps`);
    expect(this.hasInstance(successor.replace(/fact machine.*/, '')), successor).toBe(false);
  }

  private value({ term, value, instance, state, visit, variables }: ValueClaim) {
    const bound = variables();
    // What cannot be written down again: another module's names, `this`, and an argument read in several states.
    if (term.span.source !== this.outcome.command.span.source || bound.some(({ name }) => name === 'this'))
      return 'skipped';
    if (bound.some(({ substituted }) => substituted) && isTemporal(term)) return 'skipped';
    const lets = bound.map(({ name, value }) => `let ${name} = ${valueAsText(value)} | `).join('');
    const { trace = { length: 1, loop: 0 } } = instance;
    const found = this.evaluate(
      `${lets}(${textOf(term.span)})`,
      instance,
      state + (visit - 1) * (trace.length - trace.loop),
    );
    if (found === undefined || (instance.bitwidth === 0 && typeof value === 'number' && lets)) return 'skipped';
    const asSet = (it: Value) => (typeof it === 'number' ? [[String(it)]] : it);
    expect(asSet(found), `${lets}${textOf(term.span)} in state ${state}, visit ${visit}`).toEqual(asSet(value));
  }

  /** Undefined for text that means nothing by itself, such as a macro's body. */
  private evaluate(text: string, instance: Instance, position: number): Value | undefined {
    const source = { name: 'expression', text };
    const { expr } = parseExpression(source, { source, start: 0, end: text.length });
    this.module ??= checked(this.text).module;
    const term =
      expr &&
      this.module.expression(expr, { atoms: new Set(instance.sigs.flatMap(({ values }) => values.flat(2))) }).term;
    return (
      term &&
      new Evaluator(instance, this.outcome.options).evaluate(term.kind === 'singleton' ? term.operand : term, position)
    );
  }
}

function valueAsText(value: Value): string {
  if (typeof value === 'boolean') return value ? '(no none)' : '(some none)';
  if (typeof value === 'number') return `(${value})`;
  return `(${value.map((tuple) => tuple.map((atom) => `(${atom})`).join('->')).join(' + ') || 'none'})`;
}

/** The claims would be worth nothing if the words said something else. */
function expectWordsToBeClaimed({ code, summary, steps, claims = [] }: Explanation) {
  const values = claims.flatMap((claim) => {
    if (claim.kind !== 'value') return [];
    const { term, value } = claim;
    return `${quoted(term.span)} is ${typeof value === 'object' ? setText(value) : typeof value === 'number' ? `\`${value}\`` : value}`;
  });
  if (code === 'counterexample' || code === 'instance')
    for (const { text } of steps)
      for (const [said] of text.matchAll(
        /(?<=^|: |and |, |premise |condition )`[^`]+` is (true|false|empty|`[^`]+`)(?! in state \d+.*, and| in every| there)/g,
      ))
        if (!/until|since|releases|triggered/.test(text)) expect(values, text).toContain(said);

  const scope = /(?:is an instance|is a counterexample|has one|can hold|have atoms|is one) `(for [^`]+)`/.exec(
    summary,
  )?.[1];
  if (scope) expect(claims).toContainEqual(expect.objectContaining({ kind: 'verdict', scope, satisfiable: true }));
  const count = /These (\d+) constraints/.exec(summary)?.[1];
  if (count && !steps.at(-1)!.text.includes('left out'))
    expect(steps.filter(({ depth }) => !depth)).toHaveLength(+count);
  if (/any \d+ of them can/.test(summary)) expect(claims.some((it) => it.kind === 'conflict' && it.minimal)).toBe(true);
  expect(JSON.stringify([summary, ...steps.map(({ text }) => text)])).not.toMatch(/undefined|NaN|\[object/);
}

/**
 * A problem with no constraints but these. What cannot be taken out alone stays for `solving`, as do the declarations
 * of signatures, and goes with all that it touches for `evaluating`.
 */
function only(model: Model, command: Command, kept: readonly Origin[], purpose: 'solving' | 'evaluating') {
  function keep(formula: Formula, positive: boolean, origins: readonly Origin[], depth = 0): Formula {
    const here = origins.filter(({ trail }) => trail![depth] === formula);
    const ending = here.filter(({ trail }) => trail!.length === depth + 1);
    const constant: Formula = { sort: 'formula', kind: positive ? 'and' : 'or', operands: [], span: formula.span };
    if (ending.some(({ declaration, negated }) => !declaration && positive === !negated)) return formula;
    if (here.length === 0) return constant;
    const inner = (part: Formula, sign = positive) => keep(part, sign, here, depth + 1);
    switch (formula.kind) {
      case 'and':
      case 'or':
        return { ...formula, operands: formula.operands.map((operand) => inner(operand)) };
      case 'implies':
        return { ...formula, left: inner(formula.left, !positive), right: inner(formula.right) };
      case 'not':
        return { ...formula, operand: inner(formula.operand, !positive) };
      case 'let':
        return { ...formula, body: inner(formula.body) };
      case 'call':
        return { ...formula, callee: { ...formula.callee, body: inner(formula.callee.body) } };
      case 'always':
      case 'eventually':
        return { ...formula, operand: inner(formula.operand) };
      case 'quantified': {
        const lacksWitness =
          (formula.quantifier === 'some') === positive && ending.length < formula.declarations.length;
        if (lacksWitness && purpose === 'evaluating') return constant;
        return { ...formula, body: inner(formula.body, positive !== (formula.quantifier === 'no')) };
      }
      default:
        return constant;
    }
  }

  const facts = model.facts.map((fact) => {
    if (fact.span.source.library && fact.appended) return fact;
    return {
      ...fact,
      formula: keep(
        fact.formula,
        true,
        kept.filter((it) => it.fact === fact),
      ),
    };
  });
  const formula = keep(
    command.formula,
    command.kind === 'run',
    kept.filter(({ kind }) => kind === 'command'),
  );
  const copy = { model: { ...model, facts }, command: { ...command, formula }, kept };
  if (purpose === 'solving') return relaxFields(structuredClone(copy));

  const has = (kind: string, entity: Sig | Field) =>
    kept.some((it) => it.kind === kind && (it.sig ?? it.field) === entity);
  const sigs = new Map<Sig | undefined, Sig>();
  for (const sig of model.sigs) {
    const multiplicity = has('sigMultiplicity', sig) ? sig.multiplicity : undefined;
    sigs.set(sig, { ...sig, parent: sigs.get(sig.parent), abstract: has('abstract', sig), multiplicity });
  }
  const isWhole = (field: Field) =>
    has('fieldMultiplicity', field) && !field.disjointValues && field.disjointFrom.length === 0;
  const fields = model.fields.filter((field) => isWhole(field) && has('fieldBound', field));
  return { ...copy, model: { ...copy.model, sigs: [...sigs.values()], fields } };
}

function relaxFields<T extends { model: Model; kept: readonly Origin[] }>(problem: T): T {
  for (const field of problem.model.fields.filter(({ span }) => !span.source.library)) {
    const has = (kind: string) => problem.kept.some((it) => it.kind === kind && it.field === field);
    if (!has('fieldDisjoint')) Object.assign(field, { disjointFrom: [], disjointValues: false });
    if (!has('fieldMultiplicity') && field.value.kind === 'bounded')
      Object.assign(field, { value: { kind: 'bounded', bound: anyNumber(field.value.bound) } });
  }
  return problem;
}

function anyNumber(bound: Bound): Bound {
  if (bound.kind === 'within') return { ...bound, multiplicity: 'set' };
  const [left, right] = [bound.left, bound.right].map(anyNumber);
  return { ...bound, left, right, leftMultiplicity: 'set', rightMultiplicity: 'set', sequence: false };
}
