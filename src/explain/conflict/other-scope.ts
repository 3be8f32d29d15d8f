// A scope near the command's own in which it has an instance. Each candidate is really solved.
import type { UsedScopes } from '../../engine/contract.js';
import type { Instance } from '../../instance/instance.js';
import type { Command, Scope, Sig, SigScope } from '../../model/model.js';
import type { ExplainContext, SolvedCommand } from '../context.js';
import type { Conflict } from './find.js';

export interface OtherScope {
  /** As one would write it, such as "for 4 but 2 Lecture". */
  readonly text: string;
  readonly instance: Instance;
}

export function scopeWithInstance(
  inquiry: ExplainContext,
  command: Command,
  conflict: Conflict,
): OtherScope | undefined {
  const candidates = [
    ...conflict.loosenings.map((it) => it.command.scope),
    ...resized(inquiry.outcome, command, conflict),
  ];
  const tried = new Set<string>();
  for (const scope of candidates) {
    if (tried.size === tried.add(scopeText(scope)).size) continue;
    const instance = inquiry.find({ ...command, scope });
    if (!instance) continue;
    // The trace found is a shortest one, so its length is the bound that is needed.
    const steps = scope.steps !== command.scope.steps && { ...scope.steps!, max: instance.trace!.length };
    return { text: scopeText(steps ? { ...scope, steps } : scope), instance };
  }
  return undefined;
}

function* resized(outcome: SolvedCommand, command: Command, { structure, spare }: Conflict): Generator<Scope> {
  const { scope, span } = command;
  const usedBy = (sig: Sig): UsedScopes['sigs'][number] => outcome.scopes.sigs.find((used) => used.sig === sig.label)!;
  const sigsOf = (kind: string): Sig[] => (structure ?? []).filter((it) => it.kind === kind).map(({ sig }) => sig!);
  const tooSmall = sigsOf('scope');
  const tooLarge = sigsOf('exactScope').filter((sig) => !tooSmall.includes(sig));
  const pinned = tooLarge.filter((sig) => usedBy(sig).from !== 'written');
  const written: SigScope[] = [
    ...scope.sigs,
    ...pinned.map((sig) => ({ sig, count: usedBy(sig).count, exact: false, span })),
  ];
  const overall = scope.overall?.count ?? (scope.sigs.length === 0 ? 3 : undefined);

  const adjusted = (more: number, change: (each: SigScope) => Partial<SigScope>): Scope => ({
    ...scope,
    overall: overall === undefined ? undefined : { count: overall + more, span },
    sigs: written.map((each) => ({ ...each, ...change(each) })),
  });
  const canGrow = ({ sig, exact }: SigScope): boolean =>
    !exact && !tooLarge.includes(sig) && sig.multiplicity !== 'one' && sig.multiplicity !== 'lone';

  for (let more = 1; more <= spare && (tooSmall.length > 0 || !structure); more++) {
    const grow = (each: SigScope): Partial<SigScope> => ({ count: each.count + more });
    if (structure && tooSmall.every((sig) => usedBy(sig).from === 'written'))
      yield adjusted(0, (each) => (tooSmall.includes(each.sig) ? grow(each) : {}));
    yield adjusted(more, (each) => (tooSmall.includes(each.sig) || canGrow(each) ? grow(each) : {}));
  }
  if (tooLarge.length === 0) return;
  yield adjusted(0, ({ sig, exact, count }) => {
    if (!tooLarge.includes(sig)) return {};
    return exact ? { exact: false } : { count: count - 1 };
  });
}

function scopeText({ overall, sigs, bitwidth, maxSeq, steps }: Scope): string {
  const range = steps && (steps.min > 1 || steps.max === Infinity ? `${steps.min}..` : '');
  const parts = [
    ...sigs.map(({ sig, count, exact }) => `${exact ? 'exactly ' : ''}${count} ${sig.label}`),
    bitwidth && `${bitwidth.count} Int`,
    maxSeq && `${maxSeq.count} seq`,
    steps && `${range}${steps.max === Infinity ? '' : steps.max} steps`,
  ].filter(Boolean);
  return `for ${[overall?.count, parts.join(', ') || undefined].filter((part) => part !== undefined).join(' but ')}`;
}
