// One root module with all that it opens: which units there are, and what each part of the root has to answer for.
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Dependencies, Part, Report } from './api.js';
import { declareMeta, type Meta } from './declarations/meta.js';
import { reachable, Session } from './incremental.js';
import type { Loaded } from './loader.js';
import { tidy } from './log.js';
import type { Model } from './model.js';
import { symbolsOf, tableOf, type Contribution, type Module } from './names/module.js';
import { Namespace } from './names/namespace.js';
import type { Names, Unit, Version } from './names/symbols.js';
import { differenceOf, type Difference } from './succession.js';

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

const hasFailed = (version: Version): boolean => version.log.errors > 0;

export class Program {
  readonly root: Module;
  readonly names: Namespace;
  readonly session: Session<Names>;
  readonly #meta?: Meta;
  /** Once it has been assembled. */
  model?: Model;
  #foundation?: Set<Version>;
  #blockers?: Report[];
  #refusals?: Diagnostic[];
  readonly #reports = new Map<Part, Report>();

  /** `last` is only a saving: where this one is much like it, what was checked there is not examined again. */
  constructor(
    readonly loaded: Loaded,
    last?: Program,
  ) {
    [this.root] = loaded.modules;
    this.#meta = withMeta(loaded.modules);
    const difference = last && this.#harmlessDifference(last);
    const earlier = difference && last;
    this.names = new Namespace(loaded.modules, this.#meta?.atoms ?? [], earlier?.names.asked);
    this.session = new Session(this.names, earlier?.session);
    if (earlier) this.#succeed(earlier, difference);
  }

  /** How this differs from `last`, provided that no answer that was given there would change. */
  #harmlessDifference(last: Program): Difference | undefined {
    if (this.#meta || last.#meta || !last.session.isAtRest) return undefined;
    const difference = differenceOf(last.loaded.modules, this.loaded.modules);
    const isNoticed = ({ symbols }: Contribution): boolean => symbols.some(({ name }) => last.names.asked.has(name));
    return difference?.removed.some(isNoticed) || difference?.added.some(isNoticed) ? undefined : difference;
  }

  #succeed(last: Program, { removed, added }: Difference): void {
    for (const { units } of removed) for (const unit of units) this.session.forget(unit);
    for (const { unit } of last.loaded.checks) this.session.forget(unit);
    const isFoundational = ({ foundation }: Contribution): boolean => foundation.length > 0;
    if (last.#blockers?.length !== 0 || removed.some(isFoundational) || added.some(isFoundational)) return;
    this.#foundation = last.#foundation;
    this.#blockers = last.#blockers;
    this.#refusals = last.#refusals;
    this.model = last.model;
  }

  contributions(): Contribution[] {
    const written = this.loaded.modules.flatMap(({ contributions }) => [...contributions.values()]);
    return this.#meta ? [...written, this.#meta] : written;
  }

  /** An opened module is checked whole, as the Analyzer does, but the library's bodies only where they are used. */
  #unitsOf(module: Module): Unit[] {
    const isWhole = module !== this.root && !module.text.source.library;
    return [...module.contributions.values()].flatMap(({ units, foundation }) => (isWhole ? units : foundation));
  }

  /** What every command depends on. */
  foundation(): Set<Version> {
    if (!this.#foundation) {
      const units = this.loaded.modules.flatMap((module) => this.#unitsOf(module));
      const all = [...units, ...this.loaded.checks.map(({ unit }) => unit), ...(this.#meta?.foundation ?? [])];
      this.#foundation = reachable(all.map((unit) => this.session.get(unit)));
    }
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
    return (this.#blockers ??= this.#blame([...this.foundation()].filter(hasFailed)));
  }

  /** Whether the version and all that it uses are free of errors. */
  isSound(version: Version): boolean {
    return version.value !== undefined && ![...reachable([version])].some(hasFailed);
  }

  /** Those that every command reaches. The predicates of an opened module are checked, but not reached unless called. */
  #standingRefusals(): Diagnostic[] {
    if (!this.#refusals) {
      const units = this.contributions().flatMap(({ foundation }) => foundation);
      this.#refusals = [...reachable(units.map((unit) => this.session.get(unit)))].flatMap(({ log }) => log.refusals);
    }
    return this.#refusals;
  }

  /** Of commands or an expression, which are not counted among their own dependencies. */
  dependencies(own: readonly Version[]): Dependencies & { refusals: Diagnostic[] } {
    const all = reachable(own);
    const used = [...all].filter((version) => !own.includes(version));
    const blockers = new Map(
      [...this.blockers(), ...this.#blame(used.filter(hasFailed))].map((report) => [report.part, report]),
    );
    const refusals = tidy([...this.#standingRefusals(), ...[...all].flatMap(({ log }) => log.refusals)]);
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
