// What the checker takes and gives. The entry points are in check.ts.
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Source, Span } from '../syntax/source.js';
import type { CommandParagraph, Expr, ModuleHeader, Name, Open, Paragraph, ParsedModule } from '../syntax/tree.js';
import type { LooseText } from './fixes/search.js';
import type { Command, Fun, Model, Predicate } from './model.js';
import type { Term } from './terms.js';

export interface ModuleRequest {
  /** As written after `open`. */
  readonly path: string;
  /** From the folder of `from`, with no extension, after allowing for its `module` line: "lib/a" or "../a". */
  readonly relativePath: string;
  /** The opener, and its `module` line. */
  readonly from: Source;
  readonly header?: ModuleHeader;
  /** The text that has the `open`. It differs from `from` where the opener is a notebook. */
  readonly writtenIn: Source;
}

export interface ParsedSource {
  readonly source: Source;
  readonly parsed: ParsedModule;
}

/** A module that was found, or what is known about one that was not. `meant` is a path that would be found. */
export type Resolution =
  (ParsedSource & { readonly warning?: string }) | { readonly advice: string; readonly meant?: string };

/**
 * Finds an opened module; the library is tried where it finds none. Sources of one name are one file, and a text that
 * is unchanged is not parsed again. What it throws becomes an error at the `open`. resolver.ts has the one that
 * every front end uses.
 */
export type ModuleResolver = (request: ModuleRequest) => Source | Resolution | undefined;

/** A root module. Its parts may come from many sources. */
export interface Root {
  /** Where opens are resolved from, and the place of the default command. */
  readonly source: Source;
  readonly header?: ModuleHeader;
  readonly opens: readonly Open[];
  readonly paragraphs: readonly Paragraph[];
}

export type Part = Paragraph | Open | ModuleHeader;

/** A part's own faults, without syntax errors of the root. Those of an opened module belong to its `open`. */
export interface Report {
  readonly part: Part;
  readonly diagnostics: readonly Diagnostic[];
  /** Names that nothing declares. Each is also an error with the code "unknown-name" and the same span. */
  readonly unknown: readonly Name[];
}

export interface Dependencies {
  /** Parts that must check first and do not: any signature, fact or open, and all that is used. */
  readonly blockers: readonly Report[];
  /** The paragraphs that it names, directly or through others, in opened modules too. */
  readonly uses: readonly Part[];
}

export interface CheckedCommand extends Dependencies {
  /** Absent for the default command. */
  readonly paragraph?: CommandParagraph;
  readonly kind: 'run' | 'check';
  readonly label: string;
  readonly span: Span;
  /** Present exactly when `errors` and `blockers` are empty. */
  readonly command?: Command;
  readonly errors: readonly Diagnostic[];
}

/** The names of an instance that a bare expression may use. */
export interface InstanceNames {
  /** Such as "Node$0": the label of a signature, and a number. */
  readonly atoms?: ReadonlySet<string>;
  /** By label, such as "$x". The tuples, of any state, give it its type. */
  readonly witnesses?: ReadonlyMap<string, { readonly arity: number; readonly tuples: readonly (readonly string[])[] }>;
}

export interface CheckedExpression extends Dependencies {
  /** Absent where it has an error or uses something that has one. Other blockers leave it present. */
  readonly term?: Term;
  readonly diagnostics: readonly Diagnostic[];
  readonly unknown: readonly Name[];
  readonly references: readonly Reference[];
}

/** A declared name, for completion, help and links. */
export interface Declared {
  readonly kind: 'sig' | 'field' | 'pred' | 'fun' | 'macro' | 'assert' | 'variable';
  readonly name: string;
  /** With its module's alias or its owner: "ordering/first", "Node.edge". */
  readonly label: string;
  /** Its head on one line: "fun nexts[e: elem]: set elem". */
  readonly signature: string;
  /** Of a relation, or of a function's result. */
  readonly type?: string;
  readonly doc?: string;
  readonly span: Span;
  readonly nameSpan: Span;
}

export interface Reference {
  readonly span: Span;
  readonly target: Declared;
}

export interface OpenedModule {
  readonly text: Root;
  /** By the path as written. The library's modules are left out. */
  readonly opens: ReadonlyMap<string, OpenedModule>;
}

/** Each answer is worked out when first asked for, so ask only for what you need. */
export interface CheckedModule {
  /** The signatures and facts that check. It is the whole model only where `blockers()` is empty. */
  model(): Model;
  /** The signatures, facts and opens that do not check. */
  blockers(): readonly Report[];
  /** The paragraphs on which every command depends: signatures, facts, and all that they use. */
  foundation(): readonly Part[];
  report(part: Part): Report;
  /** Of all parts of one file, in their order. A missing name may be reported at the declaration meant for it. */
  diagnostics(): readonly Diagnostic[];
  /** The same diagnostics, with fixes that were tried on this model. `loose` is their text, where the root lacks it. */
  withFixes(diagnostics: readonly Diagnostic[], loose?: LooseText): readonly Diagnostic[];
  /** The root, with the user's modules that it opens. */
  modules(): OpenedModule;
  /** A chain `run a => run b` is one command, the last. With no command, the default one. */
  commands(): readonly CheckedCommand[];
  /** The paragraph need not be one of the root's. Without one, the default command. */
  command(paragraph?: CommandParagraph): CheckedCommand;
  expression(expr: Expr, names?: InstanceNames): CheckedExpression;
  /** The predicates and functions of that name that check, with all that they call; the root's own if it has any. */
  callables(name: string): readonly (Predicate | Fun)[];
  /** The root's functions that have no parameters and check. */
  derived(): readonly Fun[];
  /** All that the root can name, the library's too. */
  declarations(): readonly Declared[];
  /** Each name in a part, declaring ones too, with what it means. */
  references(part: Part): readonly Reference[];
  referenceAt(source: Source, offset: number): Reference | undefined;
  /** The variables in scope there, innermost first. */
  localsAt(source: Source, offset: number): readonly Declared[];
}

export interface CheckedSource {
  /** Absent where the model is refused: then `diagnostics` has an error, and `commands` is empty. */
  readonly model?: Model;
  /** One may still have `errors` of its own, where the Analyzer would refuse it only on running it. */
  readonly commands: readonly CheckedCommand[];
  /** Syntax errors too. Errors come first. */
  readonly diagnostics: readonly Diagnostic[];
  readonly module: CheckedModule;
}
