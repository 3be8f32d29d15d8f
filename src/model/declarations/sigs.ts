// Signatures, enums and the parameters of a root module.
import type { EnumParagraph, ModuleHeader, Name, SigParagraph } from '../../syntax/tree.js';
import { illegalParent, inheritanceCycle, warnOfMixedMutability } from '../advice/declaration-errors.js';
import { chainTooLong } from '../advice/limit-errors.js';
import { ambiguousName, wrongKind } from '../advice/name-errors.js';
import { reportUnknown } from '../advice/unknown-name.js';
import { BUILTIN_SIGS } from '../expressions/expression.js';
import { Unit } from '../incremental.js';
import { MAX_CHAIN } from '../limits.js';
import type { Sig } from '../model.js';
import type { Contribution } from '../names/module.js';
import { hitsBroken, lookup, type Job, type ModuleKey, type SigSymbol, type Symbol } from '../names/symbols.js';
import { typeOfSig, UNIV } from '../types.js';
import type { Part } from '../api.js';
import { contribution, identityOf, isDuplicate, member, openingBrace } from './members.js';

type Traits = Partial<Pick<Sig, 'parent' | 'subset' | 'abstract' | 'multiplicity' | 'variable' | 'enum' | 'meta'>>;

export function sigSymbol(
  common: Omit<SigSymbol, 'kind' | 'unit'>,
  part: Part | undefined,
  traits: (job: Job) => Traits | undefined,
): SigSymbol {
  const unit = new Unit(part, (job: Job): Sig | undefined => {
    const own = isDuplicate(job, symbol) ? undefined : traits(job);
    const plain = { abstract: false, variable: false, enum: false, meta: false };
    const sig: Sig | undefined = own && { kind: 'sig', ...identityOf(symbol), ...plain, ...own };
    job.log.mentions.push({ span: symbol.nameSpan, target: symbol, type: sig && typeOfSig(sig) });
    return sig;
  });
  const symbol: SigSymbol = { kind: 'sig', ...common, unit };
  return symbol;
}

const builtinSymbols = new Map<string, SigSymbol>();

export function builtinSymbol(name: string): SigSymbol | undefined {
  if (!Object.hasOwn(BUILTIN_SIGS, name)) return undefined;
  const sig = BUILTIN_SIGS[name as keyof typeof BUILTIN_SIGS];
  if (!builtinSymbols.has(name)) {
    builtinSymbols.set(name, {
      kind: 'sig',
      ...member({ text: name, span: sig.span }, sig, ''),
      unit: new Unit(undefined, () => sig),
    });
  }
  return builtinSymbols.get(name);
}

/** Where only a signature can stand: a parent, a scope, a module's argument. */
export function resolveSig(job: Job, module: ModuleKey, name: Name): Sig | undefined {
  const builtin = builtinSymbol(name.text);
  if (builtin) return job.use(builtin.unit);
  const symbols = lookup(job, module, name.text);
  if (hitsBroken(job, symbols)) return undefined;
  const accepts = (symbol: Symbol): symbol is SigSymbol => symbol.kind === 'sig' && !symbol.meta;
  const found = symbols.filter(accepts);
  if (found.length === 0 && symbols.length > 0) return job.log.error(wrongKind(name, symbols[0], 'a signature'));
  if (found.length === 0) return reportUnknown(job, name, { module, noun: 'signature', accepts });
  if (found.some(({ unit }) => job.isWaiting(unit))) return job.log.error(inheritanceCycle(name));
  const sigs = found.map(({ unit }) => job.use(unit));
  if (!sigs[0] || sigs.includes(undefined)) return undefined;
  if (found.length > 1) return job.log.error(ambiguousName(name, found));
  job.log.mentions.push({ span: name.span, target: found[0], type: typeOfSig(sigs[0]) });
  return sigs[0];
}

function ancestorsOf(sig: Sig): number {
  const parent = sig.parent ?? sig.subset?.of[0];
  return parent ? 1 + ancestorsOf(parent) : 0;
}

function traitsOf(job: Job, module: ModuleKey, paragraph: SigParagraph, name: Name): Traits | undefined {
  const { isAbstract: abstract, isVar: variable, multiplicity, parents } = paragraph;
  const traits = { abstract, variable, multiplicity };
  if (!parents) return traits;
  const sigs = parents.names.flatMap((parent) => {
    const sig = resolveSig(job, module, parent);
    const problem = sig && illegalParent(paragraph, name, parent, sig);
    if (problem) job.log.error(problem);
    return sig && !problem ? sig : [];
  });
  if (sigs.length < parents.names.length) return undefined;
  if (ancestorsOf(sigs[0]) >= MAX_CHAIN) return job.log.error(chainTooLong(name.span));
  warnOfMixedMutability(job.log, paragraph, name, sigs);
  if (parents.relation === 'extends') return { ...traits, parent: sigs[0] === UNIV ? undefined : sigs[0] };
  const of = [...new Set(sigs)].filter(({ builtin }) => builtin !== 'none');
  return { ...traits, subset: { of, equal: parents.relation === '=' } };
}

export function declaredSig(paragraph: SigParagraph, name: Name, module: ModuleKey): SigSymbol {
  const common = member(name, paragraph, module, openingBrace(paragraph, name.span));
  return sigSymbol({ ...common, topLevel: !paragraph.parents }, paragraph, (job) =>
    traitsOf(job, module, paragraph, name),
  );
}

function ofSigs(symbols: readonly SigSymbol[]): Contribution {
  return contribution({ symbols, foundation: symbols.map(({ unit }) => unit) });
}

export function declareEnum(paragraph: EnumParagraph, module: ModuleKey): Contribution {
  const whole = sigSymbol(member(paragraph.name, paragraph, module), paragraph, () => ({ abstract: true, enum: true }));
  const members = paragraph.members.map((name) =>
    sigSymbol(member(name, paragraph, module), paragraph, (job) => {
      const parent = job.use(whole.unit);
      return parent && { parent, multiplicity: 'one' };
    }),
  );
  return ofSigs([whole, ...members]);
}

export function declareRootParameters(header: ModuleHeader): Contribution {
  return ofSigs(header.params.map(({ name }) => sigSymbol(member(name, header, ''), header, () => ({}))));
}
