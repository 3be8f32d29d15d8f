// Compares the encodings for hard problems with the plainest one, on models too large for brute force.
import type { Engine, SettledScope } from '../../src/engine/contract.js';
import { OPTIMISATIONS, type EngineOptions } from '../../src/engine/options.js';
import { checkSource } from '../../src/model/check.js';
import type { Judgement } from './exactness.js';

const PLAIN = { without: OPTIMISATIONS, symmetry: 0, patience: Infinity, lively: false };
const MOST_POLLS = 5000;

/** The verdict, the length of a shortest trace, and what was said of smaller scopes must all agree. */
export function judgeHard(engine: Engine, text: string, options: Partial<EngineOptions>): Judgement {
  const settled = new Set<SettledScope>();
  const lengthOf = (source: string, settings: Partial<EngineOptions>): number => {
    const { model, commands } = checkSource({ name: 'random.als', text: source });
    let polls = 0;
    const search = engine.search(model, commands[0].command, settings, {
      shouldStop: () => ++polls > MOST_POLLS,
      onProgress: (progress) => progress.settled && settled.add(progress.settled),
    });
    try {
      const instance = search.next();
      return instance ? (instance.trace?.length ?? 1) : 0;
    } finally {
      search.close();
    }
  };
  const fault = (what: string): Judgement => ({ kind: 'fault', what, detail: JSON.stringify(options) });
  if (!checkSource({ name: 'random.als', text }).model) return { kind: 'ill-typed' };
  try {
    const plain = { ...PLAIN, overflow: options.overflow };
    const expected = lengthOf(text, plain);
    if (lengthOf(text, { ...options, patience: 0, lively: false }) !== expected) return fault('another verdict');
    const last = [...settled].at(-1);
    if (expected > 0 && last) {
      const names = Array.from({ length: last.atoms + 1 }, (_, i) => `v${i}`).join(', ');
      const limits = last.sigs.map((sig) => `fact { no disj ${names}: ${sig} | no none }\n`).join('');
      if (lengthOf(text + limits, plain) > 0) return fault('a smaller scope has an instance');
    }
    return { kind: 'exact', instances: Math.sign(expected) };
  } catch (error) {
    if ((error as Error).message === 'stopped') return { kind: 'too large' };
    return { kind: 'fault', what: (error as Error).constructor.name, detail: `${(error as Error).stack}` };
  }
}

/** Smaller scopes find most instances first, so every other setting does without them. */
export function hardSetting(turn: number): Partial<EngineOptions> {
  const off = turn % 3 === 0 ? [OPTIMISATIONS[(turn / 3) % OPTIMISATIONS.length]] : [];
  return { without: turn % 2 ? off : [...off, 'smallerScopes'], overflow: turn % 5 === 0 ? 'forbid' : 'wrap' };
}
