// A command's scope as written. The engine derives the rest.
import type * as tree from '../../syntax/tree.js';
import type { Log } from '../log.js';
import type { Count, Scope, Sig, SigScope } from '../model.js';
import type { Job, ModuleKey } from '../names/symbols.js';
import { resolveSig } from './sigs.js';

function stepsFault({ count, upTo, increment }: tree.TypeScope): string | undefined {
  if (count < 1) return 'A trace has at least one state.\nWrite `1 steps` or more.';
  if (upTo === Infinity && count !== 1)
    return 'A range of steps with no end must start at 1.\nWrite `1.. steps`, or give it an end.';
  return increment !== undefined && increment !== 1 ? 'A range of steps takes no increment other than 1.' : undefined;
}

function stepsOf(entry: tree.TypeScope, log: Log): Scope['steps'] {
  const { count, upTo, exactly, span } = entry;
  const message = stepsFault(entry);
  if (message) return log.error({ code: 'invalid-steps', message, span });
  return { min: upTo === undefined && !exactly ? 1 : Math.max(1, count), max: upTo ?? count, span };
}

function mutableFault(sig: Sig, exact: boolean): string | undefined {
  if (!sig.variable) return undefined;
  if (sig.parent || sig.subset) {
    return `\`${sig.label}\` is \`var\` and lies within another signature, so it takes no scope.\nGive the scope to its top-level signature.`;
  }
  if (!exact) return undefined;
  return `\`${sig.label}\` is \`var\`, so its scope cannot be exact.\nDrop \`exactly\`, and say \`always #${sig.label} = …\` if its size is fixed.`;
}

function sigScope(job: Job, module: ModuleKey, entry: tree.TypeScope): SigScope | undefined {
  const { count, upTo, span } = entry;
  const sig = resolveSig(job, module, entry.name);
  if (!sig) return undefined;
  const exact = entry.exactly || upTo === count;
  const message = mutableFault(sig, exact);
  if (message) return job.log.error({ code: 'scope-of-mutable', message, span });
  if (upTo !== undefined && upTo > count) {
    const most = Number.isFinite(upTo) ? upTo : count;
    const message = `Only \`steps\` takes a range.\nWrite \`${most} ${entry.name.text}\`, which allows up to ${most} atoms.`;
    job.log.refuseWhenRun({ code: 'scope-range', message, span });
  }
  return { sig, count, exact, span };
}

export function checkScope(job: Job, module: ModuleKey, written: tree.Scope | undefined): Scope | undefined {
  if (!written) return { sigs: [] };
  const { log } = job;
  const errors = log.errors;
  const only = (target: tree.TypeScope['target']): tree.TypeScope | undefined => {
    const [first, second] = written.types.filter((entry) => entry.target === target);
    if (second)
      log.error({
        code: 'repeated-scope',
        message: `The scope of \`${target}\` is given twice.\nKeep one.`,
        span: second.span,
      });
    return first;
  };
  const countOf = (entry?: tree.TypeScope): Count | undefined => entry && { count: entry.count, span: entry.span };
  const entries = written.types.filter(({ target }) => target === 'sig' || target === 'String');
  const sigs = entries.flatMap((entry) => sigScope(job, module, entry) ?? []);
  const steps = only('steps');
  const scope = {
    overall: written.overall === undefined ? undefined : { count: written.overall, span: written.span },
    sigs,
    bitwidth: countOf(only('Int')),
    maxSeq: countOf(only('seq')),
    steps: steps && stepsOf(steps, log),
  };
  return log.errors === errors && sigs.length === entries.length ? scope : undefined;
}
