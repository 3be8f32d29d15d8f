// Explaining a command's outcome, or a formula's value.
import type { UsedScopes } from '../../engine/contract.js';
import { explainFormula, explainOutcome, type Effort, type Explanation } from '../../explain/index.js';
import type { Instance } from '../../instance/instance.js';
import type { JobContext, Task } from '../jobs.js';

interface Explain {
  readonly problem: Task;
  readonly scopes: UsedScopes;
  readonly instance?: Instance;
  readonly effort: Effort;
}

export const explainingJobs = {
  explain({ problem, effort, ...answer }: Explain, { engine, control }: JobContext): readonly Explanation[] {
    return explainOutcome({ engine, ...problem, ...answer }, effort, control);
  },

  explainFormula(job: Parameters<typeof explainFormula>[0], { control }: JobContext): readonly Explanation[] {
    return [explainFormula(job, control)];
  },
};
