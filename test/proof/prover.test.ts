import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Stopped } from '../../src/engine/contract.js';
import { Monitor } from '../../src/engine/monitor.js';
import { checkImpossible, checkInvariant } from '../../src/engine/proof/invariant.js';
import { reachingGoals } from '../../src/engine/proof/liveness.js';
import { Pdr } from '../../src/engine/proof/pdr.js';
import { Prover } from '../../src/engine/proof/prover.js';
import { claimsOf, Stabiliser } from '../../src/engine/proof/stabilising.js';
import { fairSystemOf } from '../../src/engine/proof/step.js';
import { Cdcl, literalOf } from '../../src/engine/sat/cdcl.js';
import { checkSource } from '../../src/model/check.js';
import { engine, load } from '../engine/support.js';
import { Random } from '../random/random.js';
import { finished, newSolver, problemOf } from './judge.js';

const MODELS = new URL('models/', import.meta.url);
const textOf = (name) => readFileSync(new URL(name, MODELS), 'utf8');
const withCommand = (name, command) => load(`${textOf(name).replace(/^(check|run) .*/gm, '')}\n${command}`);

function answerOf(model, command, options = {}, control = {}) {
  const search = engine.search(model, command, options, control);
  try {
    return search.find();
  } finally {
    search.close();
  }
}

// To add a case, add a command with `1.. steps` and an `expect` to a model in that folder.
test.each(readdirSync(MODELS))('each command of %s is proved or has a trace, as it expects', (name) => {
  const { model, commands, diagnostics } = checkSource({ name, text: textOf(name) });
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect(commands).not.toEqual([]);
  for (const { command } of commands) {
    const alone = new Prover(problemOf(model, command), newSolver, new Monitor({})).advance(Infinity);
    expect(alone, command.label).toBe(command.expect ? 'abandoned' : 'proved');
    const expected = command.expect ? { kind: 'instance' } : { kind: 'none', proved: true };
    expect(answerOf(model, command), command.label).toMatchObject(expected);
  }
});

describe('a search', () => {
  const endless = () => withCommand('counter.als', 'check { always Set != Bit } for 40 but 1.. steps');

  test('gives the shortest counterexample, however deep', () => {
    const { instance } = answerOf(...withCommand('counter.als', 'check { always Set != Bit } for 5 but 1.. steps'));
    expect(instance.trace).toEqual({ length: 32, loop: 0 });
  });

  test('reports the proof as it goes, and says which lengths it covered when it is stopped', () => {
    let last;
    const control = { onProgress: (progress) => (last = progress), shouldStop: () => last?.proof?.depth >= 3 };
    const stop = () => answerOf(...endless(), {}, control);
    expect(stop).toThrow(Stopped);
    expect(last.proof.lemmas).toBeGreaterThan(0);
    expect(last.covered.to).toBeGreaterThan(0);
  });

  test('ends with the same proof wherever it was stopped before', () => {
    const problem = withCommand('kiln.als', 'check { loading and unloading implies served } for 2 but 1.. steps');
    let polls = 0;
    answerOf(...problem, {}, { shouldStop: () => ++polls < 0 });
    for (const share of [0.2, 0.6, 0.999]) {
      let left = Math.floor(share * polls);
      const search = engine.search(...problem, {}, { shouldStop: () => --left < 0 });
      expect(() => search.find()).toThrow(Stopped);
      left = polls;
      expect(search.find().proved).toBe(true);
      search.close();
    }
  });

  test.each([
    ['config', {}],
    ['init', {}],
    ['fork', { state: 1 }],
    ['fork', { state: 3 }],
  ])('ends a variation where a bounded one does: %s %o', (kind, where) => {
    // Rings of one or four nodes obey the facts, but have no such trace.
    const goal = 'run { (always eventually pass) and eventually (#Seen in 2 + 3 and Seen = Node) }';
    const countOf = (steps) => {
      const search = engine.search(...withCommand('ring.als', `${goal} for 4 but ${steps} steps`));
      const from = search.next();
      let count = 0;
      while (search.next({ kind, from, ...where })) count++;
      search.close();
      return count;
    };
    expect(countOf('1..')).toBe(countOf(10));
  });

  test('settles a long bounded check by a proof, and tries none for a short one', () => {
    const oneToken = (steps) => withCommand('ring.als', `check { always one Token } for 4 but ${steps} steps`);
    expect(answerOf(...oneToken(2000))).toMatchObject({ kind: 'none', proved: true });
    expect(answerOf(...oneToken(5))).toEqual({ kind: 'none', alreadyShown: false });
  });

  test('does not call a bounded check proved when a longer trace breaks it', () => {
    const answer = answerOf(...withCommand('counter.als', 'check { always Set != Bit } for 8 but 120 steps'));
    expect(answer).toEqual({ kind: 'none', alreadyShown: false });
  });
});

test('the check of an invariant refuses one that is too weak or too strong', () => {
  const command = 'check { always no iden & ^behind } for 3 but 1.. steps';
  const problem = reachingGoals(fairSystemOf(problemOf(...withCommand('kiln.als', command)), () => {}));
  const found = finished(new Pdr(problem, () => {}).run());
  const check = (invariant) => () => checkInvariant(problem, invariant, newSolver, new Monitor({}));
  expect(check(found)).not.toThrow();
  expect(check([])).toThrow('allows a bad step');
  expect(check([...found, []])).toThrow('is broken by a step');
});

test('the check of stabilising latches refuses one that can still change', () => {
  const command = 'check { (always eventually pass) implies eventually Seen = Node } for 3 but 1.. steps';
  const system = fairSystemOf(problemOf(...withCommand('ring.als', command)), () => {});
  const chains = finished(new Stabiliser(system, () => {}).run());
  const check = (claimed) => () => checkImpossible(system, claimsOf(system, claimed), newSolver, new Monitor({}));
  const reversed = chains[0].links.map(({ latch, keeps }) => ({ latch, keeps: !keeps }));
  expect(check(chains)).not.toThrow();
  expect(check([{ ...chains[0], links: reversed }])).toThrow('rules out a step that is possible');
});

test('the small solver agrees with CaDiCaL, under assumptions and a temporary clause', () => {
  const answers = { satisfiable: 0, unsatisfiable: 0 };
  for (let seed = 1; seed <= 6; seed++) {
    const random = new Random(seed);
    const variables = 20 * seed;
    const literals = (count) => random.several(count, count, () => random.between(1, variables) * random.pick([1, -1]));
    const [small, other] = [new Cdcl(), newSolver()];
    const sink = small.asSink();
    small.reserve(variables);
    const clauses = [];
    for (let query = 1; query <= 60; query++) {
      for (const clause of Array.from({ length: query === 1 ? 3.5 * variables : 1 }, () => literals(3))) {
        clauses.push(clause);
        for (const literal of [...clause, 0]) for (const solver of [sink, other]) solver.add(literal);
      }
      const [assumed, temporary, selector] = [literals(4), [...new Set(literals(2))], variables + query];
      for (const literal of [-selector, ...temporary, 0]) other.add(literal);
      const answer = small.solve(assumed.map(literalOf), temporary.map(literalOf));
      answers[answer]++;
      if (answer === 'satisfiable') {
        const demanded = [...clauses, temporary, ...assumed.map((literal) => [literal])];
        expect(demanded.filter((clause) => !clause.some(sink.holds))).toEqual([]);
      } else {
        const core = assumed.filter((literal) => small.failed(literalOf(literal)));
        expect(other.solve([selector, ...core], () => false)).toBe('unsatisfiable');
      }
    }
    other.release();
  }
  expect(Math.min(answers.satisfiable, answers.unsatisfiable)).toBeGreaterThan(50);
});
