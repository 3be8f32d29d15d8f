// Compares the prover with the explicit-state check on small machines, and with the lasso search on larger models.
import { Stopped } from '../../src/engine/contract.js';
import { Monitor } from '../../src/engine/monitor.js';
import { DEFAULT_OPTIONS } from '../../src/engine/options.js';
import { translate } from '../../src/engine/problem/problem.js';
import { closingLoop, reachingGoals } from '../../src/engine/proof/liveness.js';
import { Pdr } from '../../src/engine/proof/pdr.js';
import { Prover } from '../../src/engine/proof/prover.js';
import { stabilised, Stabiliser } from '../../src/engine/proof/stabilising.js';
import { fairSystemOf } from '../../src/engine/proof/step.js';
import { loadCadical } from '../../src/engine/sat/cadical.js';
import { checkSource } from '../../src/model/check.js';
import { Refusal } from '../../src/syntax/diagnostic.js';
import { engine, load } from '../engine/support.js';
import { generateModel } from '../random/generator.js';
import { abcSays } from './abc.js';
import { TooManyStates } from './explicit.js';
import { generateMachine } from './machines.js';

export const newSolver = await loadCadical();

export interface Judgement {
  /** `proved`, `trace`, a reason for having no verdict, or a fault that starts with "WRONG". */
  readonly kind: string;
  readonly text: string;
}

const PROVER_WORK = 300_000_000;
const POLLS = 300_000;
const LASSO_STEPS = 16;

export function problemOf(model, command, options = {}) {
  return translate(model, command, { ...DEFAULT_OPTIONS, ...options }, () => {});
}

export function finished(steps) {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

/** The question about loops, as the prover asks it. */
export function loopQuestion(system) {
  return closingLoop(stabilised(system, finished(new Stabiliser(system, () => {}).run())));
}

/** The prover alone. In a search, the lasso would find most traces before a false proof could show. */
function proverSays(model, command, options = {}) {
  return new Prover(problemOf(model, command, options), newSolver, new Monitor({})).advance(PROVER_WORK);
}

function searchSays(model, command, options = {}) {
  let polls = 0;
  const search = engine.search(model, command, { ...options, lively: false }, { shouldStop: () => ++polls > POLLS });
  try {
    const answer = search.find();
    return answer.kind === 'instance' ? 'trace' : answer.proved ? 'proved' : 'none';
  } catch (error) {
    if (error instanceof Stopped) return 'undecided';
    throw error;
  } finally {
    search.close();
  }
}

function judged(text: string, judge: () => string): Judgement {
  try {
    return { kind: judge(), text };
  } catch (error) {
    if (error instanceof TooManyStates) return { kind: 'too many states', text };
    return { kind: error instanceof Refusal ? 'refused' : `WRONG: ${error}`, text };
  }
}

export function againstExplicit(seed: number): Judgement[] {
  const machine = generateMachine(seed);
  return machine.commands.map(({ text, isSatisfiable }) =>
    judged(machine.text + text, () => {
      const expected = isSatisfiable() ? 'trace' : 'proved';
      const [model, command] = load(machine.text + text);
      const prover = proverSays(model, command);
      if (prover === 'proved' && expected === 'trace') return 'WRONG: a false proof';
      if (prover !== 'proved' && expected === 'proved') return `WRONG: the prover is ${prover}`;
      const search = searchSays(model, command);
      return search === expected ? expected : `WRONG: the search gives ${search}`;
    }),
  );
}

/** Odd seeds give larger machines, and even ones models that use the whole language. */
export function againstLasso(seed: number): Judgement[] {
  const machine = generateMachine(seed, true);
  const texts =
    seed % 2 ? machine.commands.map(({ text }) => machine.text + text) : [generateModel(seed, { temporal: true })];
  const options = { overflow: seed % 8 === 0 ? 'forbid' : 'wrap' };
  return texts.map((text) =>
    judged(text, () => {
      const { model, commands } = checkSource({ name: 'generated.als', text });
      const command = commands[0]?.command;
      if (!model || !command) return 'refused';
      const upTo = (max: number) => ({
        ...command,
        scope: { ...command.scope, steps: { min: 1, max, span: command.span } },
      });
      const prover = proverSays(model, upTo(Infinity), options);
      const lasso = searchSays(model, upTo(LASSO_STEPS), { ...options, without: ['proofs'] });
      if (prover === 'proved') return lasso === 'trace' ? 'WRONG: a false proof' : lasso === 'none' ? 'proved' : lasso;
      if (lasso === 'trace' || prover === 'open') return lasso === 'trace' ? lasso : 'undecided';
      // The prover has seen a fair path, so a longer trace must exist.
      const longer = searchSays(model, upTo(Infinity), options);
      return longer === 'trace' ? longer : 'a fair path but no trace';
    }),
  );
}

/** PDR alone, on both questions of safety that a command gives. */
export function againstAbc(seed: number): Judgement[] {
  const machine = generateMachine(seed, true);
  return machine.commands.flatMap(({ text }) =>
    [reachingGoals, loopQuestion].map((reduce) =>
      judged(machine.text + text, () => {
        const problem = reduce(fairSystemOf(problemOf(...load(machine.text + text)), () => {}));
        const pdr = new Pdr(problem, () => {});
        const steps = pdr.run();
        let step = steps.next();
        while (!step.done && pdr.work < PROVER_WORK) step = steps.next();
        const { isSafe } = abcSays(problem, 10);
        if (!step.done || isSafe === undefined) return 'undecided';
        return isSafe !== Boolean(step.value) ? 'WRONG: ABC disagrees' : isSafe ? 'proved' : 'trace';
      }),
    ),
  );
}
