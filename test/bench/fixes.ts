// How many refused models their first fix repairs, and what the search for fixes costs.
// Usage: node scripts/run-ts.mjs test/bench/fixes.ts [FILE.jsonl]
// Each line of the file is {"source": "…"}. Without a file, only the cost in models of several sizes is measured.
import { readFileSync } from 'node:fs';
import { checkSource } from '../../src/model/check.js';
import { positionAt } from '../../src/syntax/source.js';
import { applyFix } from '../syntax/support.js';

function timed(text: string) {
  const before = process.cpuUsage();
  const { diagnostics } = checkSource({ name: 'model.als', text });
  const { user, system } = process.cpuUsage(before);
  return { error: diagnostics.find(({ severity }) => severity === 'error'), ms: (user + system) / 1000 };
}

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1].toFixed(1);

const [file] = process.argv.slice(2);
if (file) {
  const sources: string[] = readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).source);
  const refused = sources.map(timed).flatMap(({ error, ms }) => (error ? { error, ms } : []));
  let [repaired, offered, useless] = [0, 0, 0];
  for (const { error } of refused) {
    const placeOf = ({ span }: typeof error) => JSON.stringify(positionAt(span.source, span.start));
    const after = (error.fixes ?? []).map((fix) => timed(applyFix(fix)).error);
    repaired += Number(after.length > 0 && !after[0]);
    offered += after.length;
    useless += after.filter((next) => next && placeOf(next) === placeOf(error)).length;
  }
  console.log(`the first fix repairs ${repaired} of ${refused.length}; ${useless} of ${offered} fixes leave the error`);
  const times = refused.map(({ ms }) => ms);
  console.log(`checking with fixes: median ${median(times)} ms, at most ${Math.max(...times).toFixed(1)} ms`);
}

for (const size of [10, 200, 2000]) {
  const paragraphs = Array.from(
    { length: size / 2 },
    (_, i) => `sig S${i} { f${i}: set S${i} }\nfact { no iden & f${i} }`,
  );
  const cost = (formula: string) =>
    median(Array.from({ length: 7 }, () => timed(`${paragraphs.join('\n')}\nfact { all s: S0 | ${formula} }`).ms));
  const costs = `${cost('s in s.f0')} ms with no error, ${cost('s in f0')} ms with a type error, ${cost('s in s.g0')} ms with an unknown name`;
  console.log(`${size} paragraphs: ${costs}`);
}
