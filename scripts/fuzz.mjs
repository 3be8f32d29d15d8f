// Runs the fuzzers one after another from fresh seeds: npm run fuzz -- MINUTES [FOLDER...]
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const fileOf = (folder) => `test/${folder}/fuzz.test.ts`;
const known = readdirSync('test').filter((folder) => existsSync(fileOf(folder)));
const [minutes, ...chosen] = process.argv.slice(2);
if (!(Number(minutes) > 0) || chosen.some((folder) => !known.includes(folder))) {
  console.error(`Usage: npm run fuzz -- MINUTES [${known.join('|')}]...`);
  process.exit(2);
}

const files = (chosen.length > 0 ? chosen : known).map(fileOf);
const fuzzers = files.flatMap((file) => readFileSync(file, 'utf8').match(/\bfuzz\(/g) ?? []).length;
const seconds = (Number(minutes) * 60) / Math.max(1, fuzzers);
const scratch = mkdtempSync(join(tmpdir(), 'pewter-fuzz-'));
const log = join(scratch, 'log');
writeFileSync(log, '');

const timeout = `--testTimeout=${Math.ceil(seconds + 300) * 1000}`;
const { status } = spawnSync(
  process.execPath,
  ['node_modules/vitest/vitest.mjs', 'run', '--maxWorkers=1', timeout, ...files],
  { stdio: 'inherit', env: { ...process.env, FUZZ_SECONDS: String(seconds), FUZZ_LOG: log } },
);
const lines = readFileSync(log, 'utf8').split('\n').filter(Boolean);
rmSync(scratch, { recursive: true });

const records = lines.map((line) => JSON.parse(line));
for (const { name, seed, cases, failed } of records) {
  console.log(`${failed ? 'FAILED' : 'passed'} ${String(cases).padStart(9)} cases  FUZZ_SEED=${seed}  ${name}`);
}
const total = (key) => records.reduce((sum, record) => sum + Number(record[key]), 0);
const [wall, cpu] = ['seconds', 'cpuSeconds'].map((key) => (total(key) / 60).toFixed(1));
console.log(`${total('cases')} cases in ${wall} minutes (${cpu} of CPU); ${total('failed')} fuzzers failed.`);
process.exitCode = status ?? 1;
