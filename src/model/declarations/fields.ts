// A `sig` paragraph: its signatures, and for each its own copy of the fields and the appended fact.
import type { Span } from '../../syntax/source.js';
import type { BlockExpr, Decl, Name, SigParagraph } from '../../syntax/tree.js';
import { emptyField, fieldClash, warnOfStaticField } from '../advice/declaration-errors.js';
import { warnOfPrimedName } from '../advice/trap-warnings.js';
import { checkBound, typeOfBound } from '../expressions/bounds.js';
import { allPresent, settled } from '../typing/unresolved.js';
import { openScope } from '../expressions/expression.js';
import type { Scope } from '../typing/scope.js';
import { checkRelation } from '../expressions/sorts.js';
import { bind } from '../expressions/variables.js';
import { Unit } from '../incremental.js';
import type { Fact, Field, Sig } from '../model.js';
import type { Contribution } from '../names/module.js';
import type { FieldSymbol, Job, ModuleKey, SigSymbol } from '../names/symbols.js';
import type { Relation, Variable } from '../terms.js';
import { isEmpty, overlaps, product, typeOfSig } from '../types.js';
import { checkBlock } from './formulas.js';
import { contribution, identityOf, member } from './members.js';
import { declaredSig } from './sigs.js';

/** A scope in which `this` is an atom of the signature. */
function inside(scope: Scope, sig: Sig, extent: Span, field?: FieldSymbol): [Scope, Variable] {
  const variable = { name: 'this', span: sig.nameSpan };
  const type = typeOfSig(sig);
  const self = (span: Span): Relation => ({ sort: 'relation', kind: 'variable', variable, type, span });
  const name = { text: 'this', span: sig.nameSpan };
  const binding = {
    name,
    head: sig.nameSpan,
    extent,
    type,
    rigid: variable,
    at: (span: Span) => settled(self(span), span),
  };
  return [bind({ ...scope, within: { sig, self, field } }, binding), variable];
}

function clashes(job: Job, symbol: FieldSymbol, owner: Sig): boolean {
  for (const other of job.observe((names) => names.rivalsOf(symbol))) {
    if (other === symbol) break;
    const otherOwner = other.decl && job.use(other.owner.unit);
    if (!otherOwner || !overlaps(typeOfSig(owner), typeOfSig(otherOwner))) continue;
    job.log.error(fieldClash(symbol, other));
    return true;
  }
  return false;
}

function valueOf(decl: Decl, scope: Scope): Field['value'] | undefined {
  if (decl.defined) {
    const definition = checkRelation(decl.bound, scope, 'A defined field');
    return definition && { kind: 'defined', definition };
  }
  const bound = checkBound(decl.bound, scope, 'field');
  return bound && { kind: 'bounded', bound };
}

function checkField(job: Job, symbol: FieldSymbol, decl: Decl, earlier: readonly FieldSymbol[]): Field | undefined {
  const owner = job.use(symbol.owner.unit);
  if (!owner || clashes(job, symbol, owner)) return undefined;
  const outer = openScope(job, symbol.module, decl.defined ? 'definition' : 'bound');
  const [scope, self] = inside(outer, owner, decl.bound.span, symbol);
  const value = valueOf(decl, scope);
  const disjointFrom = decl.disjointNames ? earlier.map(({ unit }) => job.use(unit)) : [];
  if (!value || !allPresent(disjointFrom)) return undefined;
  const columns = value.kind === 'defined' ? value.definition.type : typeOfBound(value.bound);
  if (isEmpty(columns)) return job.log.error(emptyField(symbol, decl));
  const type = product(typeOfSig(owner), columns);
  const { isVar: variable, disjointValues } = decl;
  const field: Field = {
    kind: 'field',
    ...identityOf(symbol),
    owner,
    type,
    variable,
    self,
    value,
    disjointFrom,
    disjointValues,
  };
  job.log.mentions.push({ span: symbol.nameSpan, target: symbol, type });
  warnOfPrimedName(job.log, { text: symbol.name, span: symbol.nameSpan });
  warnOfStaticField(job.log, field);
  return field;
}

function fieldSymbols(paragraph: SigParagraph, owner: SigSymbol, decl: Decl): FieldSymbol[] {
  const symbols = decl.names.map((name: Name, index): FieldSymbol => ({
    kind: 'field',
    ...member(name, { ...decl, isPrivate: decl.isPrivate || paragraph.isPrivate }, owner.module),
    label: `${owner.label}.${name.text}`,
    owner,
    decl,
    unit: new Unit(paragraph, (job: Job) => checkField(job, symbols[index], decl, symbols.slice(0, index))),
  }));
  return symbols;
}

function checkAppendedFact(job: Job, owner: SigSymbol, block: BlockExpr): Fact | undefined {
  const sig = job.use(owner.unit);
  if (!sig) return undefined;
  const [scope, self] = inside(openScope(job, owner.module), sig, block.span);
  const formula = checkBlock(block, scope);
  return formula && { span: block.span, formula, appended: { sig, self } };
}

export function declareSigs(paragraph: SigParagraph, module: ModuleKey): Contribution {
  const sigs = paragraph.names.map((name) => declaredSig(paragraph, name, module));
  const symbols = sigs.flatMap((sig) => [
    sig,
    ...paragraph.fields.flatMap((decl) => fieldSymbols(paragraph, sig, decl)),
  ]);
  const block = paragraph.appendedFact;
  const facts = block ? sigs.map((sig) => new Unit(paragraph, (job: Job) => checkAppendedFact(job, sig, block))) : [];
  return contribution({ symbols, facts, foundation: symbols.map(({ unit }) => unit) });
}
