// PEWTER_TEST_MODELS=3000 makes this a longer run.
import { describe, expect, it } from 'vitest';
import { Stopped, type Origin } from '../../src/engine/contract.js';
import { among, findConflict, type Conflict } from '../../src/explain/conflict/find.js';
import { Members } from '../../src/explain/conflict/members.js';
import { findNearMiss } from '../../src/explain/conflict/near-miss.js';
import { ExplainContext } from '../../src/explain/context.js';
import { explainOutcome, type SolvedCommand } from '../../src/explain/index.js';
import { Interrupted } from '../../src/instance/evaluator.js';
import type { Instance } from '../../src/instance/instance.js';
import { brokenConstraint } from '../../src/instance/verify.js';
import type { Command } from '../../src/model/model.js';
import { Refusal } from '../../src/syntax/diagnostic.js';
import { generateModel } from '../random/generator.js';
import { engine, outcomeOf } from './support.js';
import { without } from './without.js';

const MODELS = Number(process.env.PEWTER_TEST_MODELS ?? 100);

function forEachOutcome(temporal: boolean, check: (outcome: SolvedCommand) => void) {
  for (let seed = 0; seed < (temporal ? MODELS / 2 : MODELS); seed++) {
    const text = generateModel(seed, { temporal, facts: 1 + (seed % 3), tiny: seed % 2 === 0 });
    try {
      const outcome = outcomeOf(text);
      if (outcome) check(outcome);
    } catch (error) {
      if (!(error instanceof Refusal)) throw new Error(`Seed ${seed}:\n${text}`, { cause: error });
    }
  }
}

function brokenIn(instance: Instance, { model }: SolvedCommand, command: Command, dropped: readonly Origin[]) {
  const rest = without({ model, command }, dropped, true);
  return brokenConstraint(rest.model, rest.command, instance)?.what;
}

function hasInstance({ model, command }: Pick<SolvedCommand, 'model' | 'command'>) {
  const search = engine.search(model, command);
  try {
    return search.next() !== undefined;
  } finally {
    search.close();
  }
}

/** The members that are `on` have an instance, by the evaluator's word and a count of its atoms. */
function expectInstance(outcome: SolvedCommand, command: Command, { spare }: Conflict, on: readonly Origin[]) {
  const board = engine.coreExtractor(outcome.model, command, { kind: 'declarations', spare });
  const kept = among(board, on);
  const instance = board.example(kept);
  expect(instance).toBeDefined();
  const dropped = board.constraints.filter((origin) => !kept.includes(origin));
  // An order is empty only once its exact scope is dropped, and the evaluator allows no empty order.
  const hasEmptyOrder = instance!.sigs.some(({ order }) => order?.length === 0);
  if (!hasEmptyOrder) expect(brokenIn(instance!, outcome, command, dropped)).toBeUndefined();
  for (const { kind, sig } of kept.filter(({ kind }) => kind === 'scope' || kind === 'exactScope')) {
    const { count } = outcome.scopes.sigs.find((scope) => scope.sig === sig!.label)!;
    for (const { length } of instance!.sigs.find(({ label }) => label === sig!.label)!.values)
      expect(kind === 'scope' ? length <= count : length >= count).toBe(true);
  }
}

describe.each([
  ['static', false],
  ['temporal', true],
])('in generated %s models', (_, temporal) => {
  it('a conflict has no instance, and has one as soon as any member is dropped', () => {
    const seen = { conflicts: 0, withDeclarations: 0, nearMisses: 0 };
    forEachOutcome(temporal, (outcome) => {
      if (outcome.instance) return;
      const { model, command } = outcome;
      const inquiry = new ExplainContext(outcome, 'full', {});
      const conflict = findConflict(inquiry, command)!;
      expect(conflict).toMatchObject({ minimal: true, structure: expect.any(Array) });
      const members = [...conflict.formulas, ...conflict.structure!];

      const board = engine.coreExtractor(model, command, { kind: 'declarations', spare: conflict.spare });
      expect(among(board, members)).toHaveLength(members.length);
      expect(board.example(among(board, members))).toBeUndefined();
      const others = conflict.candidates.filter((origin) => !members.includes(origin));
      // The atoms of `String` are the literals in the text, so they would go with the formulas.
      if (!command.span.source.text.includes('"'))
        expect(hasInstance(without({ model, command }, others, false))).toBe(false);

      for (const member of members)
        expectInstance(
          outcome,
          command,
          conflict,
          members.filter((it) => it !== member),
        );
      for (const loosening of conflict.loosenings) expectInstance(outcome, loosening.command, conflict, members);

      const words = new Members(outcome, command, conflict);
      const miss = findNearMiss(
        inquiry,
        command,
        members.filter((origin) => !words.isWitness(origin)),
      );
      if (miss) {
        expect(brokenIn(miss.instance, outcome, command, [miss.broken])).toBeUndefined();
        expect(brokenIn(miss.instance, outcome, command, [])).toBeDefined();
      }
      seen.conflicts++;
      seen.withDeclarations += Number(conflict.structure!.length > 0);
      seen.nearMisses += Number(miss !== undefined);
    });
    if (process.env.PEWTER_TEST_MODELS) console.log(seen);
    expect(seen.conflicts).toBeGreaterThan(MODELS / 10);
    expect(Math.min(seen.withDeclarations, seen.nearMisses)).toBeGreaterThan(MODELS / 75);
  }, 0);

  it('every outcome is explained with no fault, and in the same words twice', () => {
    forEachOutcome(temporal, (outcome) => {
      const faults: unknown[] = [];
      const explain = () => explainOutcome({ ...outcome, onFault: (error) => faults.push(error) }, 'short');
      const words = () => explain().map(({ summary, steps }) => [summary, ...steps.map(({ text }) => text)]);
      const first = words();
      expect(JSON.stringify(first)).not.toMatch(/undefined|NaN|\[object/);
      expect(words()).toEqual(first);
      const isExpected = (error: unknown) => [Stopped, Interrupted, Refusal].some((kind) => error instanceof kind);
      expect(faults.filter((error) => !isExpected(error))).toEqual([]);
    });
  }, 0);
});
