// A fixture is a model whose first line holds what the Analyzer says of it.
import { readFileSync, writeFileSync } from 'node:fs';
import type { Reference } from '../reference/reference.js';

export type Recorded = 'refused' | ('refused' | { satisfiable: boolean; states?: number; count?: number })[];

const HEADING = /^\/\/ Analyzer: (.*)\n/;
export const MOST_COUNTED = 200;

export function recordedIn(file: string): Recorded {
  return JSON.parse(HEADING.exec(readFileSync(file, 'utf8'))![1]);
}

export async function askAnalyzer(reference: Reference, file: string): Promise<Recorded> {
  const { commands } = await reference.parse(file);
  if (!commands) return 'refused';
  const answers: Recorded = [];
  for (const index of commands.keys()) {
    const { satisfiable, states, count } = await reference.survey(file, index, MOST_COUNTED);
    answers.push(satisfiable === undefined ? 'refused' : { satisfiable, states, count: count || undefined });
  }
  return answers;
}

export async function record(reference: Reference, file: string): Promise<void> {
  const answers = JSON.stringify(await askAnalyzer(reference, file));
  writeFileSync(file, `// Analyzer: ${answers}\n${readFileSync(file, 'utf8').replace(HEADING, '')}`);
}
