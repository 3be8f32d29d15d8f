// Proofs for traces of any length, beside `pdr` in ABC (Debian's berkeley-abc) on the same circuits. In CPU seconds.
// Usage: npm run bench:proofs -- [FILE.als...] [--seconds N]
// With no file: the models of test/proof/models, and the `leader` example inside the Alloy jar at several scopes.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { Stopped } from '../../src/engine/contract.js';
import { reachingGoals } from '../../src/engine/proof/liveness.js';
import { fairSystemOf } from '../../src/engine/proof/step.js';
import { checkSource } from '../../src/model/check.js';
import { engine } from '../engine/support.js';
import { abcSays } from '../proof/abc.js';
import { loopQuestion, problemOf } from '../proof/judge.js';
import { JAR } from '../reference/reference.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seconds: { type: 'string', default: '60' } },
});
const limit = Number(values.seconds);
const MODELS = 'test/proof/models';
/** In seconds, by the label of the command. */
const TARGETS = { safety5: 3, safety6: 30, fairLiveness4: 30 };

function leader(): [string, string] {
  const folder = mkdtempSync(join(tmpdir(), 'pewter-leader-'));
  const path = 'models/examples/temporal/leader.als';
  execFileSync('jar', ['xf', JAR, path], { cwd: folder });
  const text = readFileSync(join(folder, path), 'utf8');
  rmSync(folder, { recursive: true });
  const check = (label: string, formula: string) => (nodes: number) =>
    `check ${label}${nodes} { ${formula} } for ${nodes} but 1.. steps`;
  const commands = [
    ...[4, 5, 6].map(check('safety', 'always lone elected')),
    ...[3, 4].map(check('fairLiveness', 'fairness and some Node implies eventually some elected')),
  ];
  return ['leader.als', [text, ...commands].join('\n')];
}

const cpu = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;

/** The whole search: translation, the lasso search that runs beside the proof, and the check of the invariant. */
function timePewter(model, command): { isProved?: boolean; seconds: number } {
  const start = cpu();
  let [polls, isLate] = [0, false];
  const shouldStop = () => (isLate ||= ++polls % 256 === 0 && cpu() - start > limit);
  const search = engine.search(model, command, {}, { shouldStop });
  try {
    return { isProved: search.find().kind === 'none', seconds: cpu() - start };
  } catch (error) {
    if (error instanceof Stopped) return { seconds: limit };
    throw error;
  } finally {
    search.close();
  }
}

/** Only `pdr` itself, on the question of safety and then, if that settles nothing, on the one about loops. */
function timeAbc(model, command): { isProved?: boolean; seconds: number } {
  const system = fairSystemOf(problemOf(model, command), () => {});
  const first = abcSays(reachingGoals(system), limit);
  const second = first.isSafe === false ? abcSays(loopQuestion(system), limit) : { ...first, seconds: 0 };
  return { isProved: second.isSafe, seconds: second.isSafe === undefined ? limit : first.seconds + second.seconds };
}

const read = (path: string): [string, string] => [basename(path), readFileSync(path, 'utf8')];
const own = () => readdirSync(MODELS).map((name) => read(join(MODELS, name)));
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const shown = ({ isProved, seconds }) => (isProved === undefined ? `>${limit}` : seconds.toFixed(2));

row('Command', 'Pewter', 'ABC', 'Target');
row('---', '---:', '---:', '---');
const totals = { pewter: 0, abc: 0 };
for (const [name, text] of positionals.length > 0 ? positionals.map(read) : [...own(), leader()]) {
  const { model, commands } = checkSource({ name, text });
  for (const { command } of commands) {
    if (command?.scope.steps?.max !== Infinity) continue;
    const [pewter, abc] = [timePewter(model, command), timeAbc(model, command)];
    const disagree = new Set([pewter.isProved, abc.isProved, undefined]).size === 3;
    const target = name === 'leader.als' && TARGETS[command.label];
    const note = disagree
      ? 'DISAGREE'
      : target
        ? `${target}: ${pewter.isProved && pewter.seconds <= target ? 'met' : 'MISSED'}`
        : '';
    if (disagree) process.exitCode = 1;
    row(`${name} ${command.label}`, shown(pewter), shown(abc), note);
    totals.pewter += pewter.seconds;
    totals.abc += abc.seconds;
  }
}
row(
  'In all',
  totals.pewter.toFixed(2),
  totals.abc.toFixed(2),
  `no slower than ABC: ${totals.pewter <= totals.abc ? 'met' : 'MISSED'}`,
);
