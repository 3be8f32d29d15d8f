import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BitVectors, constantBits } from '../../src/engine/circuit/bits.js';
import { Circuit, FALSE, TRUE } from '../../src/engine/circuit/circuit.js';
import { Cnf } from '../../src/engine/circuit/cnf.js';
import { atMost, countPasses } from '../../src/engine/circuit/counting.js';
import { UnaryNumber } from '../../src/engine/circuit/unary.js';
import { loadCadical } from '../../src/engine/sat/cadical.js';

const newSolver = await loadCadical();
const INPUTS = 5;
const SEEDED = { seed: 6, numRuns: 150 };

/** Checks, for every assignment of the inputs and in both polarities, that the clauses agree with `truth`. */
function expectEncodes(build, truth, count = INPUTS, inlineGates = true) {
  const solver = newSolver();
  const circuit = new Circuit(() => {});
  const cnf = new Cnf(circuit, solver, { inlineGates, fixUnits: true }, () => {});
  const inputs = Array.from({ length: count }, () => circuit.input());
  const output = build(circuit, inputs);
  const guards = [output, output ^ 1].map((lit) => {
    const guard = circuit.input();
    cnf.require(lit, guard);
    return guard;
  });
  for (let bits = 0; bits < 2 ** count; bits++) {
    const values = inputs.map((_, i) => ((bits >> i) & 1) === 1);
    const assumed = inputs.map((lit, i) => (values[i] ? lit : lit ^ 1));
    const holds = guards.map(
      (guard) =>
        solver.solve(
          [guard, ...assumed].map((lit) => cnf.assumption(lit)),
          () => false,
        ) === 'satisfiable',
    );
    expect(holds).toEqual([truth(values), !truth(values)]);
  }
  solver.release();
}

describe('clauses', () => {
  const { formula } = fc.letrec((tie) => ({
    formula: fc.oneof(
      { maxDepth: 4 },
      fc.integer({ min: -2, max: INPUTS - 1 }),
      fc.tuple(fc.constantFrom('all', 'any', 'not', 'iff', 'choice'), tie('formula'), tie('formula'), tie('formula')),
    ),
  }));
  const fold = (tree, leaf, ops) =>
    Array.isArray(tree) ? ops[tree[0]](tree.slice(1).map((each) => fold(each, leaf, ops))) : leaf(tree);

  it('say what the circuit says, with gates inlined or not', () => {
    fc.assert(
      fc.property(formula, fc.boolean(), (tree, inlineGates) => {
        const build = (circuit, inputs) =>
          fold(tree, (i) => inputs[i] ?? (i === -1 ? TRUE : FALSE), {
            all: (lits) => circuit.all(lits),
            any: (lits) => circuit.any(lits),
            not: ([a]) => a ^ 1,
            iff: ([a, b]) => circuit.iff(a, b),
            choice: ([a, b, c]) => circuit.choice(a, b, c),
          });
        const truth = (values) =>
          fold(tree, (i) => values[i] ?? i === -1, {
            all: (xs) => xs.every(Boolean),
            any: (xs) => xs.some(Boolean),
            not: ([a]) => !a,
            iff: ([a, b]) => a === b,
            choice: ([a, b, c]) => (a ? b : c),
          });
        expectEncodes(build, truth, INPUTS, inlineGates);
      }),
      SEEDED,
    );
  });

  const size = (values) => values.filter(Boolean).length;

  it.each([0, 1, 3])('count at most %i of many', (limit) => {
    expectEncodes(
      (circuit, inputs) => atMost(circuit, inputs, limit),
      (values) => size(values) <= limit,
      9,
    );
  });

  it.each([
    ['equal', (a, b) => a === b],
    ['less', (a, b) => a < b],
  ])('say whether one count is %s, also after arithmetic', (test, truth) => {
    for (const image of [(n) => n, (n) => 2 * n - 3, (n) => (n * n) % 3]) {
      expectEncodes(
        (circuit, lits) => {
          const left = UnaryNumber.count(circuit, lits.slice(0, 4)).map(image);
          return left[test](UnaryNumber.count(circuit, lits.slice(3)));
        },
        (values) => truth(image(size(values.slice(0, 4))), size(values.slice(3))),
        6,
      );
    }
  });

  it('say whether both of some pair hold, among many pairs', () => {
    const pairs = (all) => Array.from({ length: 40 }, (_, i) => [all[i % 3], all[3 + (i % 2)]]);
    expectEncodes(
      (circuit, inputs) => circuit.anyPair(pairs(inputs).flat()),
      (values) => pairs(values).some(([a, b]) => a && b),
    );
  });

  it('count into several ranges', () => {
    const test = (count) => count % 4 === 1 || count === 6;
    expectEncodes(
      (circuit, inputs) => countPasses(circuit, inputs, test),
      (values) => test(size(values)),
      7,
    );
  });
});

describe('bit vectors', () => {
  const vectors = new BitVectors(new Circuit(() => {}), 5);
  const wrap = (value) => (value << 27) >> 27;
  const reference = {
    add: (a, b) => a + b,
    sub: (a, b) => a - b,
    mul: (a, b) => a * b,
    div: (a, b) => (b === 0 ? -Math.sign(a) : Math.trunc(a / b)),
    rem: (a, b) => (b === 0 ? a : a % b),
    shl: (a, b) => a << (b & 7),
    sha: (a, b) => a >> (b & 7),
    shr: (a, b) => (a & 31) >> (b & 7),
  };

  it.each(Object.keys(reference))('compute %s for every pair', (op) => {
    for (let a = -16; a < 16; a++) {
      for (let b = -16; b < 16; b++) {
        const [{ value }] = vectors.cases(vectors.wrap(vectors.apply(op, constantBits(a), constantBits(b))));
        expect(value, `${a} ${op} ${b}`).toBe(wrap(reference[op](a, b)));
      }
    }
  });
});
