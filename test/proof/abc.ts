// A safety problem as an AIGER file, and the answer of `pdr` in ABC (Debian's berkeley-abc) for it.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Gate } from '../../src/engine/circuit/circuit.js';
import { addCone, type SafetyProblem } from '../../src/engine/proof/system.js';

/**
 * Binary AIGER, with one output. AIGER's latches start false and follow functions, so a next value is an input, a
 * further latch records that a constraint was broken, and in the first step each latch is replaced by an input.
 */
export function aigerOf({ circuit, first, latches, constraints, bad }: SafetyProblem): Buffer {
  const { kinds, starts, inputs } = circuit;
  const roots = [bad, ...constraints, ...latches.flatMap(({ current, next }) => [current, next])];
  const gates = [...addCone(circuit, roots)].filter((gate) => gate !== 0 && gate !== first >> 1).sort((a, b) => a - b);
  const free = gates.filter((gate) => kinds[gate] === Gate.Input);
  const latchAt = (index: number) => 2 * (1 + free.length + index);
  const [started, broken] = [latchAt(latches.length), latchAt(latches.length + 1)];

  const ands: number[][] = [];
  const and = (a: number, b: number) =>
    a === 0 || b === 0 ? 0 : a === 1 ? b : b === 1 ? a : broken + 2 * ands.push([Math.max(a, b), Math.min(a, b)]);
  const or = (a: number, b: number) => and(a ^ 1, b ^ 1) ^ 1;
  const choice = (condition: number, a: number, b: number) => or(and(condition, a), and(condition ^ 1, b));

  const signals = new Map([[0, 0], [first >> 1, started ^ 1], ...free.map((gate, i) => [gate, 2 * (1 + i)])]);
  const signal = (lit: number) => signals.get(lit >> 1) ^ (lit & 1);
  latches.forEach(({ current }, i) => signals.set(current >> 1, choice(started, latchAt(i), signal(current))));
  for (const gate of gates) {
    const parts = [...inputs.subarray(starts[gate], starts[gate + 1])].map(signal);
    if (kinds[gate] === Gate.And) signals.set(gate, parts.reduce(and, 1));
    if (kinds[gate] === Gate.Ite) signals.set(gate, choice(parts[0], parts[1], parts[2]));
    if (kinds[gate] === Gate.TwoSided) signals.set(gate, parts[0]);
    if (kinds[gate] === Gate.OneHotMux || kinds[gate] === Gate.AnyPair)
      signals.set(
        gate,
        parts.reduce((any, part, i) => (i % 2 ? or(any, and(parts[i - 1], part)) : any), 0),
      );
  }
  const valid = constraints.map(signal).reduce(and, broken ^ 1);
  const lines = [...latches.map(({ next }) => signal(next)), 1, valid ^ 1, and(valid, signal(bad))];

  const header = ['aig', broken / 2 + ands.length, free.length, latches.length + 2, 1, ands.length].join(' ');
  const bytes = (n: number): number[] => (n < 128 ? [n] : [128 | (n & 127), ...bytes(n >> 7)]);
  const deltas = ands.flatMap(([high, low], i) => [...bytes(broken + 2 * (i + 1) - high), ...bytes(high - low)]);
  return Buffer.concat([Buffer.from(`${[header, ...lines].join('\n')}\n`), Buffer.from(deltas)]);
}

/** `seconds` is the CPU time that ABC reports. */
export function abcSays(problem: SafetyProblem, limit: number): { isSafe?: boolean; seconds: number } {
  const folder = mkdtempSync(join(tmpdir(), 'pewter-abc-'));
  try {
    writeFileSync(join(folder, 'step.aig'), aigerOf(problem));
    const script = `read_aiger step.aig; pdr -T ${limit}`;
    const { stdout, error } = spawnSync('berkeley-abc', ['-c', script], { cwd: folder, encoding: 'utf8' });
    if (error) throw new Error(`Cannot run berkeley-abc: ${error.message}`);
    const [, verdict, seconds] = /(Property proved|was asserted|UNDECIDED).*Time = *([\d.]+)/s.exec(stdout) ?? [];
    if (!verdict) throw new Error(`ABC gave no answer:\n${stdout}`);
    return { isSafe: verdict === 'UNDECIDED' ? undefined : verdict === 'Property proved', seconds: Number(seconds) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
