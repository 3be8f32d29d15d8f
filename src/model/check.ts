// The checker's entry points: syntax trees in, a typed model out.
import type { Diagnostic } from '../syntax/diagnostic.js';
import { parse } from '../syntax/parser.js';
import type { Source } from '../syntax/source.js';
import type { Paragraph } from '../syntax/tree.js';
import { blameDeclarations, type Declarations } from './advice/misnamed.js';
import type { CheckedCommand, CheckedModule, CheckedSource, ModuleResolver, Part, Root } from './api.js';
import { checkBareExpression } from './bare-expression.js';
import { contains, declarationsOf, localsOf, referencesOf } from './browse.js';
import { chainsOf, checkedCommand, defaultCommand } from './command-list.js';
import { preferOwn } from './declarations/commands.js';
import { Declarer } from './declarations/declarer.js';
import { withTriedFixes } from './fixes/search.js';
import { isSound } from './foundation.js';
import { Loader } from './loader.js';
import { tidy, withoutRepeats } from './log.js';
import type { Fun, Model, Predicate } from './model.js';
import { OpenedFiles } from './names/files.js';
import { symbolsOf } from './names/module.js';
import { isCallable, type Symbol, type Version } from './names/symbols.js';
import { partsOf, Program } from './program.js';
import { MovingProgram, Revision } from './revision.js';

/** `program` must be asked for again at each use, since it moves between revisions. */
function checkedModule(
  revision: Revision,
  program: () => Program,
  declarer: Declarer,
  tryRoot: (other: Root, own: Root) => CheckedModule,
): CheckedModule {
  const parts = (): Part[] => {
    const { header, opens, paragraphs } = program().root.text;
    return [...(header ? [header] : []), ...opens, ...paragraphs];
  };
  const model = (): Model => program().foundation().model();
  const sound = (symbols: readonly Symbol[]): (Predicate | Fun)[] =>
    symbols
      .filter(isCallable)
      .map(({ unit }) => program().session.get(unit))
      .flatMap((version) => (isSound(version) && version.value) || []);
  const versionsAt = (source: Source, offset: number): Version[] =>
    parts()
      .filter(({ span }) => contains(span, source, offset))
      .flatMap((part) => program().ownVersions(part));
  const declared = (): Declarations => {
    const { paragraphs } = revision.root();
    const scopes = paragraphs.flatMap((part) => program().ownVersions(part)).flatMap(({ log }) => log.scopes);
    return { paragraphs, symbols: symbolsOf(program().root), scopes };
  };
  const reported = (): Diagnostic[] =>
    [...program().loaded.implicitOpens, ...parts()].flatMap((part) => program().report(part).diagnostics);

  return {
    model,
    blockers: () => program().blockers(),
    foundation: () => partsOf(program().foundation().versions),
    report: (part) => program().report(part),
    diagnostics: () => withoutRepeats(tidy(blameDeclarations(tidy(reported()), declared))),
    withFixes(diagnostics, loose) {
      let root: Root | undefined;
      const surroundings = {
        get root() {
          return (root ??= revision.root());
        },
        check: (other: Root) => tryRoot(other, (root ??= revision.root())),
      };
      return withTriedFixes(diagnostics, surroundings, loose);
    },
    modules: () => ({
      get text() {
        return revision.root();
      },
      opens: program().loaded.tree.opens,
    }),
    commands(): CheckedCommand[] {
      const commands = chainsOf(program()).map((chain, index) => checkedCommand(program(), declarer, chain, index));
      return commands.length > 0 ? commands : [defaultCommand(program())];
    },
    command(paragraph) {
      if (!paragraph) return defaultCommand(program());
      const chains = chainsOf(program());
      const index = chains.findIndex((chain) => chain.includes(paragraph));
      if (index < 0) return checkedCommand(program(), declarer, [paragraph], chains.length);
      return checkedCommand(program(), declarer, chains[index].slice(0, chains[index].indexOf(paragraph) + 1), index);
    },
    expression: (expr, names = {}) => checkBareExpression(program(), model, expr, names),
    callables: (name) => sound(preferOwn(program().names.lookup('', name).filter(isCallable), '')),
    derived: () =>
      sound(symbolsOf(program().root).filter(({ kind }) => kind === 'fun')).filter(
        (callable): callable is Fun => callable.parameters.length === 0,
      ),
    declarations: () => declarationsOf(program()),
    references: (part) => referencesOf(program().ownVersions(part)),
    referenceAt: (source, offset) =>
      referencesOf(versionsAt(source, offset)).findLast(({ span }) => contains(span, source, offset)),
    localsAt: (source, offset) => localsOf(versionsAt(source, offset), source, offset),
  };
}

/** Keep one for as long as paragraphs recur: it checks one again only when it, or what its names mean, has changed. */
export class Checker {
  readonly #declarer = new Declarer();
  readonly #files = new OpenedFiles();
  readonly #revisions = new WeakMap<CheckedModule, Revision>();
  readonly #program = new MovingProgram((revision) => {
    const loaded = new Loader(this.#declarer, this.#files, revision.resolver).load(revision.root());
    return new Program(loaded, this.#declarer);
  });
  /** For trying a fix that changes more than the last paragraphs, so that this checker's program stays loaded. */
  #trials?: Checker;

  /** Nothing is read or checked until the module is asked something. */
  check(root: Root, resolver?: ModuleResolver): CheckedModule {
    return this.#moduleOf(Revision.of(root, resolver));
  }

  /** A module of this checker's with more paragraphs at its end, at a cost that depends only on those. */
  extend(module: CheckedModule, paragraphs: readonly Paragraph[]): CheckedModule {
    return paragraphs.length === 0 ? module : this.#moduleOf(this.#revisions.get(module)!.followedBy(paragraphs));
  }

  #moduleOf(revision: Revision): CheckedModule {
    const tryRoot = (other: Root, own: Root): CheckedModule => {
      const rebased = revision.rebased(other, own);
      return rebased ? this.#moduleOf(rebased) : (this.#trials ??= new Checker()).check(other, revision.resolver);
    };
    const module = checkedModule(revision, () => this.#program.at(revision), this.#declarer, tryRoot);
    this.#revisions.set(module, revision);
    return module;
  }
}

/** Checks a whole file, and refuses it where the Analyzer would. */
export function checkSource(source: Source, resolver?: ModuleResolver): CheckedSource {
  const parsed = parse(source);
  const module = new Checker().check({ ...parsed, source }, resolver);
  const all = [...parsed.diagnostics, ...module.diagnostics()];
  const errors = all.filter(({ severity }) => severity === 'error');
  const diagnostics = module.withFixes([...errors, ...all.filter(({ severity }) => severity !== 'error')]);
  if (errors.length > 0) return { commands: [], diagnostics, module };
  // What can still stand in a command's way is a library function that does not check with its module's arguments.
  const commands = module.commands().map((command) => ({
    ...command,
    errors: [...command.errors, ...command.blockers.flatMap((blocker) => blocker.diagnostics)],
  }));
  return { model: module.model(), commands, diagnostics, module };
}
