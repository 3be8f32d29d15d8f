// `run` and `check`.
import type { CommandParagraph, Name } from '../../syntax/tree.js';
import { definedParameter, wrongTarget } from '../advice/declaration-errors.js';
import { ambiguousTarget } from '../advice/overload-errors.js';
import { warnOfFollowUp, warnOfLabel } from '../advice/trap-warnings.js';
import { reportUnknown } from '../advice/unknown-name.js';
import { typeOfBound } from '../expressions/bounds.js';
import { openScope } from '../expressions/expression.js';
import { Unit } from '../incremental.js';
import type { Command, Fun, Predicate } from '../model.js';
import { hitsBroken, isCallable, lookup } from '../names/symbols.js';
import type * as symbols from '../names/symbols.js';
import type { Job, ModuleKey, Symbol } from '../names/symbols.js';
import type { Formula } from '../terms.js';
import { checkBlock } from './formulas.js';
import { checkScope } from './scopes.js';

export type CommandBody = Pick<Command, 'formula' | 'scope'>;

/** Some arguments, and for a function some result, that satisfy the declarations and the body. */
function existence(callable: Predicate | Fun): Formula {
  const { parameters, span } = callable;
  const some = { sort: 'formula', kind: 'quantified', quantifier: 'some', span } as const;
  if (callable.kind === 'pred')
    return parameters.length > 0 ? { ...some, declarations: parameters, body: callable.body } : callable.body;
  const { result: bound, body: right } = callable;
  const variable = { name: callable.name, span: callable.nameSpan };
  const left = { sort: 'relation', kind: 'variable', variable, type: typeOfBound(bound), span: bound.span } as const;
  const declarations = [...parameters, { variables: [variable], disjoint: false, bound, span: bound.span }];
  return { ...some, declarations, body: { sort: 'formula', kind: 'equal', left, right, span: right.span } };
}

/** Only here does a module's own declaration hide those that it opens. */
export function preferOwn<Found extends Symbol>(found: readonly Found[], module: ModuleKey): readonly Found[] {
  const own = found.filter((symbol) => symbol.module === module);
  return own.length > 0 ? own : found;
}

function targetFormula(job: Job, paragraph: CommandParagraph, name: Name): Formula | undefined {
  const isRun = paragraph.verb === 'run';
  const accepts = (symbol: Symbol): boolean => (isRun ? isCallable(symbol) : symbol.kind === 'assert');
  const all = lookup(job, '', name.text);
  if (hitsBroken(job, all)) return undefined;
  const found = preferOwn(all.filter(accepts), '');
  if (found.length === 0 && all.length > 0) return job.log.error(wrongTarget(paragraph, name, all[0]));
  if (found.length === 0)
    return reportUnknown(job, name, { module: '', noun: isRun ? 'predicate' : 'assertion', accepts });
  const [symbol] = found;
  if (symbol.kind === 'assert' && !found.every(({ unit }) => job.use<unknown>(unit))) return undefined;
  if (found.length > 1) return job.log.error(ambiguousTarget(name, found));
  job.log.mentions.push({ span: name.span, target: symbol });
  if (!isCallable(symbol)) return symbol.kind === 'assert' ? job.use(symbol.unit) : undefined;
  const { part } = symbol.unit;
  const defined = (part?.kind === 'pred' || part?.kind === 'fun') && part.params.find((decl) => decl.defined);
  if (defined) job.log.refuseWhenRun(definedParameter(defined));
  const callable = job.use(symbol.unit);
  job.session.runDeferred();
  return callable && existence(callable);
}

/** Of a command in an opened module, which is never run, only a body in braces is checked. */
export function commandUnit(paragraph: CommandParagraph, module: ModuleKey): symbols.Unit<CommandBody> {
  const { target, label } = paragraph;
  return new Unit(paragraph, (job: Job) => {
    const body = target.kind === 'block' ? checkBlock(target, openScope(job, module)) : undefined;
    if (module !== '') return undefined;
    const formula = target.kind === 'block' ? body : targetFormula(job, paragraph, target);
    const scope = checkScope(job, module, paragraph.scope);
    if (paragraph.followsUp) warnOfFollowUp(job.log, paragraph);
    if (body && label) warnOfLabel(job, paragraph, label, lookup(job, module, label.text), body);
    return formula && scope && { formula, scope };
  });
}
