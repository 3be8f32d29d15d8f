// One root module with all that it opens: which units there are, and what each part of the root has to answer for.
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { CommandParagraph, Paragraph } from '../syntax/tree.js';
import type { Dependencies, Part, Report } from './api.js';
import type { Declarer } from './declarations/declarer.js';
import { declareMeta, type Meta } from './declarations/meta.js';
import { Foundation, hasFailed, isSound } from './foundation.js';
import { reachable, Session } from './incremental.js';
import type { Loaded } from './loader.js';
import { tidy } from './log.js';
import { symbolsOf, tableOf, type Contribution, type Module } from './names/module.js';
import { Namespace } from './names/namespace.js';
import type { Names, Symbol, Unit, Version } from './names/symbols.js';

function withMeta(modules: readonly Module[]): Meta | undefined {
  const user = modules.find(({ text, features }) => features.metaUser && !text.source.library)?.features.metaUser;
  if (!user) return undefined;
  const meta = declareMeta(modules, user.span);
  for (const module of modules) {
    const own = meta.symbols.filter((symbol) => symbol.module === module.key || meta.groups.includes(symbol));
    module.table = tableOf([...symbolsOf(module), ...own]);
  }
  return meta;
}

/** A module's key is the path of aliases by which it was first reached. Only the root's own private opens can be followed. */
function isBehindPrivateOpen(root: Module, key: string): boolean {
  for (let module = root; module.key !== key;) {
    const link = module.links.find(({ target }) => key.startsWith(target.key) && target.key.length > module.key.length);
    if (!link || (link.private && module !== root)) return true;
    module = link.target;
  }
  return false;
}

const isFoundational = ({ foundation }: Contribution): boolean => foundation.length > 0;

export class Program {
  readonly root: Module;
  readonly commands: CommandParagraph[];
  names: Namespace;
  session: Session<Names>;
  readonly #meta?: Meta;
  #foundation?: Foundation;
  /** The root's contributions that the foundation has yet to take in. */
  #pending: Contribution[] = [];
  #reports = new Map<Part, Report>();

  /** It takes over the root's module, which `append` and `removeLast` change in place. */
  constructor(
    readonly loaded: Loaded,
    private readonly declarer: Declarer,
  ) {
    [this.root] = loaded.modules;
    this.commands = this.root.text.paragraphs.filter((paragraph) => paragraph.kind === 'command');
    this.#meta = withMeta(loaded.modules);
    this.names = new Namespace(loaded.modules, this.#meta?.atoms ?? []);
    this.session = new Session<Names>(this.names);
  }

  /** The paragraphs must open no module, and the model must have no meta signatures. */
  append(added: readonly Paragraph[]): void {
    const { paragraphs, contributions, table } = this.#contents();
    const brought = this.declarer.root({ ...this.root.text, header: undefined, paragraphs: added }).contributions;
    for (const paragraph of added) {
      const contribution = brought.get(paragraph)!;
      paragraphs.push(paragraph);
      contributions.set(paragraph, contribution);
      // An answer that was given keeps its array.
      for (const symbol of contribution.symbols) table.set(symbol.name, [...(table.get(symbol.name) ?? []), symbol]);
      if (paragraph.kind === 'command') this.commands.push(paragraph);
      if (this.#foundation && isFoundational(contribution)) this.#pending.push(contribution);
    }
    this.#changed([...brought.values()]);
  }

  /** Undoes the last `append`. */
  removeLast(added: readonly Paragraph[]): void {
    const { paragraphs, contributions, table } = this.#contents();
    const removed = added.map((paragraph) => contributions.get(paragraph)!);
    for (const paragraph of added) {
      paragraphs.pop();
      contributions.delete(paragraph);
      if (paragraph.kind === 'command') this.commands.pop();
    }
    for (const { name } of removed.flatMap(({ symbols }) => symbols)) {
      const others = table.get(name)!.slice(0, -1);
      if (others.length > 0) table.set(name, others);
      else table.delete(name);
    }
    for (const unit of removed.flatMap(({ units }) => units)) this.session.forget(unit);
    if (removed.some(isFoundational)) this.#foundation = undefined;
    this.#changed(removed);
  }

  #contents(): {
    paragraphs: Paragraph[];
    contributions: Map<Part, Contribution>;
    table: Map<string, readonly Symbol[]>;
  } {
    const { text, contributions, table } = this.root;
    return {
      paragraphs: text.paragraphs as Paragraph[],
      contributions: contributions as Map<Part, Contribution>,
      table: table as Map<string, readonly Symbol[]>,
    };
  }

  /** What was checked is not examined again, unless one of the names that it asked about has changed its meaning. */
  #changed(contributions: readonly Contribution[]): void {
    const { asked } = this.names;
    const isNoticed = contributions.some(({ symbols }) => symbols.some(({ name }) => asked.has(name)));
    this.names = new Namespace(this.loaded.modules, [], isNoticed ? undefined : asked);
    if (isNoticed) {
      this.session = new Session<Names>(this.names);
      this.#foundation = undefined;
    } else this.session.proceedWith(this.names);
    this.#reports = new Map();
  }

  /** An opened module is checked whole, as the Analyzer does, but the library's bodies only where they are used. */
  #unitsOf(module: Module): Unit[] {
    const isWhole = !module.text.source.library;
    return [...module.contributions.values()].flatMap(({ units, foundation }) => (isWhole ? units : foundation));
  }

  foundation(): Foundation {
    if (!this.#foundation) {
      const opened = this.loaded.modules.slice(1);
      const exact = this.loaded.checks.map(({ unit }) => unit);
      const meta = this.#meta ? [this.#meta] : [];
      this.#foundation = new Foundation(this.session, {
        contributions: [...opened.flatMap(({ contributions }) => [...contributions.values()]), ...meta],
        units: [...opened.flatMap((module) => this.#unitsOf(module)), ...exact, ...(this.#meta?.foundation ?? [])],
        exact,
        unreachable: opened.flatMap(({ key }) => (isBehindPrivateOpen(this.root, key) ? key : [])),
      });
      this.#pending = [...this.root.contributions.values()].filter(isFoundational);
    }
    for (const contribution of this.#pending.splice(0)) this.#foundation.add(contribution);
    return this.#foundation;
  }

  /** Those of the part itself, in whichever module it stands. */
  ownVersions(part: Part): Version[] {
    const own = this.loaded.modules.find(({ contributions }) => contributions.has(part))?.contributions.get(part);
    const checks = this.loaded.checks.filter(({ via }) => via === part);
    return [...(own?.units ?? []), ...checks.map(({ unit }) => unit)].map((unit) => this.session.get(unit));
  }

  report(part: Part): Report {
    let report = this.#reports.get(part);
    if (!report) {
      const own = this.ownVersions(part);
      const opened = this.loaded.modules.filter(({ via }) => via === part).flatMap((module) => this.#unitsOf(module));
      const versions = [...own, ...opened.map((unit) => this.session.get(unit))];
      const diagnostics = tidy(versions.flatMap(({ log }) => log.diagnostics));
      const unknown = new Map(own.flatMap(({ log }) => log.unknown).map((name) => [name.span, name]));
      this.#reports.set(part, (report = { part, diagnostics, unknown: [...unknown.values()] }));
    }
    return report;
  }

  #blame(failed: readonly Version[]): Report[] {
    const reports = failed.flatMap(({ unit: { part }, log }): Report | [] => {
      if (!part) return [];
      const home = this.loaded.modules.find(({ contributions }) => contributions.has(part));
      const report = this.report(home?.via ?? part);
      return home?.text.source.library ? { ...report, diagnostics: log.diagnostics } : report;
    });
    return [...new Map(reports.map((report) => [report.part, report])).values()];
  }

  blockers(): Report[] {
    return this.#blame(this.foundation().failed);
  }

  isSound(version: Version): boolean {
    return isSound(version);
  }

  /** Of commands or an expression, which are not counted among their own dependencies. */
  dependencies(own: readonly Version[]): Dependencies & { refusals: Diagnostic[] } {
    const all = reachable(own);
    const used = [...all].filter((version) => !own.includes(version));
    const blockers = new Map(
      [...this.blockers(), ...this.#blame(used.filter(hasFailed))].map((report) => [report.part, report]),
    );
    const refusals = tidy([...this.foundation().refusals, ...[...all].flatMap(({ log }) => log.refusals)]);
    return { blockers: [...blockers.values()], uses: partsOf(used), refusals };
  }
}

export function partsOf(versions: Iterable<Version>): Part[] {
  const parts = new Set<Part>();
  for (const version of versions) {
    const { part, consulted } = version.unit;
    if (part && (!consulted || hasFailed(version))) parts.add(part);
  }
  return [...parts];
}
