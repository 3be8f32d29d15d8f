// The meta signatures: `S$` for each signature, `S$f` for each field, and the sets `sig$`, `field$`, `static$` and `var$`.
// They follow the whole model, so they are made anew for each session.
import type { Span } from '../../syntax/source.js';
import { allPresent, sigTerm, unionOf } from '../typing/unresolved.js';
import { fieldTerm } from '../expressions/names.js';
import { Unit } from '../incremental.js';
import type { Fact, Field, Sig } from '../model.js';
import { symbolsOf, type Contribution, type Module } from '../names/module.js';
import type { FieldSymbol, Job, SigSymbol, Symbol } from '../names/symbols.js';
import type { Relation } from '../terms.js';
import { product, typeOfSig } from '../types.js';
import { contribution, identityOf, member } from './members.js';
import { sigSymbol } from './sigs.js';

export interface Meta extends Contribution {
  readonly atoms: readonly SigSymbol[];
  /** The four sets, which every module can name. */
  readonly groups: readonly Symbol[];
}

type Subject = SigSymbol | FieldSymbol;

function metaField(owner: SigSymbol, name: string, define: (job: Job) => Relation | undefined): FieldSymbol {
  const unit = new Unit(undefined, (job: Job): Field | undefined => {
    const [sig, definition] = [job.use(owner.unit), define(job)];
    if (!sig || !definition) return undefined;
    const source = definition.kind === 'field' ? definition.field : definition.kind === 'sig' && definition.sig;
    return {
      kind: 'field',
      ...identityOf(symbol),
      owner: sig,
      type: product(typeOfSig(sig), definition.type),
      variable: source && source.variable,
      self: { name: 'this', span: owner.nameSpan },
      value: { kind: 'defined', definition },
      disjointFrom: [],
      disjointValues: false,
    };
  });
  const { span, nameSpan, head, module } = owner;
  const label = `${owner.label}.${name}`;
  const symbol: FieldSymbol = {
    kind: 'field',
    name,
    label,
    span,
    nameSpan,
    head,
    module,
    private: owner.private,
    owner,
    unit,
  };
  return symbol;
}

function sigsOf(job: Job, symbols: readonly SigSymbol[]): Sig[] | undefined {
  const sigs = symbols.map(({ unit }) => job.use(unit));
  return allPresent(sigs) ? sigs : undefined;
}

function isBelow(sig: Sig | undefined, ancestor: Sig | undefined): boolean {
  while (sig && sig !== ancestor) sig = sig.parent;
  return sig !== undefined;
}

export function declareMeta(modules: readonly Module[], span: Span): Meta {
  const declared = modules.flatMap(symbolsOf);
  const sigs = declared.filter((symbol) => symbol.kind === 'sig');
  const fields = declared.filter((symbol) => symbol.kind === 'field');
  const entityOf = (job: Job, subject: Subject): Sig | Field | undefined => job.use<Sig | Field>(subject.unit);
  const group = (text: string, traits: Parameters<typeof sigSymbol>[2]): SigSymbol =>
    sigSymbol({ ...member({ text, span }, { span }, ''), meta: true }, undefined, traits);

  // An abstract signature with no extension is an ordinary one, so one of these that has none is kept empty by a fact.
  const top = (text: string, size: number): SigSymbol =>
    group(text, () => (size > 0 ? { abstract: true, meta: true } : { multiplicity: 'lone', meta: true }));
  const [allSigs, allFields] = [top('sig$', sigs.length), top('field$', fields.length)];

  const atoms = new Map<Subject, SigSymbol>();
  for (const subject of [...sigs, ...fields]) {
    const text = subject.kind === 'sig' ? `${subject.name}$` : `${subject.owner.name}$${subject.name}`;
    const common = member(
      { text, span: subject.nameSpan },
      { span: subject.span, isPrivate: subject.private },
      subject.module,
    );
    const atom = sigSymbol({ ...common, head: subject.head, meta: true }, undefined, (job) => {
      const parent = job.use((subject.kind === 'sig' ? allSigs : allFields).unit);
      return entityOf(job, subject) && { parent, multiplicity: 'one', meta: true };
    });
    atoms.set(subject, atom);
  }
  const atomsOf = (job: Job, subjects: readonly Subject[]): Sig[] | undefined =>
    sigsOf(
      job,
      subjects.map((subject) => atoms.get(subject) as SigSymbol),
    );
  const setOf = (job: Job, subjects: readonly Subject[]): Relation | undefined => {
    const members = atomsOf(job, subjects);
    return (
      members &&
      unionOf(
        members.map((sig) => sigTerm(sig, span)),
        span,
      )
    );
  };

  const symbols: Symbol[] = [allSigs, allFields];
  for (const [subject, atom] of atoms) {
    const value = metaField(atom, 'value', (job) => {
      const entity = entityOf(job, subject);
      return (
        entity && (entity.kind === 'sig' ? sigTerm(entity, subject.nameSpan) : fieldTerm(entity, subject.nameSpan))
      );
    });
    symbols.push(atom, value);
    if (subject.kind === 'field') continue;
    const self = (job: Job): Sig | undefined => job.use(subject.unit);
    symbols.push(
      metaField(atom, 'fields', (job) =>
        setOf(
          job,
          fields.filter(({ owner }) => owner === subject),
        ),
      ),
      metaField(atom, 'subfields', (job) =>
        setOf(
          job,
          fields.filter(({ owner }) => isBelow(job.use(owner.unit), self(job))),
        ),
      ),
      metaField(atom, 'parent', (job) =>
        setOf(
          job,
          sigs.filter(({ unit }) => job.use(unit) === self(job)?.parent),
        ),
      ),
    );
  }

  const withMutability = (job: Job, variable: boolean): Sig[] | undefined =>
    atomsOf(
      job,
      [...atoms.keys()].filter((subject) => entityOf(job, subject)?.variable === variable),
    );
  const subsets = [false, true].map((variable) =>
    group(variable ? 'var$' : 'static$', (job) => {
      const of = withMutability(job, variable);
      const fallback = sigsOf(job, [allSigs]);
      return of && fallback && { subset: { of: of.length > 0 ? of : fallback, equal: of.length > 0 }, meta: true };
    }),
  );
  const emptiness = new Unit(undefined, (job: Job): Fact | undefined => {
    const empty = sigsOf(job, [allSigs, allFields, ...subsets])?.filter((sig) => !sig.abstract && !sig.subset?.equal);
    const operand =
      empty &&
      unionOf(
        empty.map((sig) => sigTerm(sig, span)),
        span,
      );
    return operand && { span, formula: { sort: 'formula', kind: 'count', test: 'no', operand, span } };
  });
  symbols.push(...subsets);
  const foundation = symbols.map(({ unit }) => unit);
  return {
    ...contribution({ symbols, facts: [emptiness], foundation }),
    atoms: [...atoms.values()],
    groups: [allSigs, allFields, ...subsets],
  };
}
