// A notebook has a root for each cell, and most are the root above with a few paragraphs appended. A revision records
// only that difference. One program serves them all: it is moved to whichever revision is asked about.
import type { Paragraph } from '../syntax/tree.js';
import type { ModuleResolver, Root } from './api.js';
import { lastStep, NO_FEATURES, withFeaturesOf, type Features } from './names/imports.js';
import type { Program } from './program.js';

export class Revision {
  /** How many revisions lie between it and one whose modules are loaded afresh. */
  readonly depth: number;
  readonly features: Features;

  private constructor(
    readonly resolver: ModuleResolver | undefined,
    /** With none of the paragraphs. */
    private readonly head: Root,
    readonly added: readonly Paragraph[],
    readonly parent?: Revision,
  ) {
    const before = parent?.features ?? NO_FEATURES;
    this.features = added.reduce(withFeaturesOf, before);
    const { sequences, enums, metaUser } = this.features;
    // These open modules or add signatures, and a paragraph that does not parse may have been an `open`.
    const reloads = sequences !== before.sequences || enums !== before.enums || metaUser !== undefined;
    const changesOpens = (paragraph: Paragraph): boolean => paragraph.kind === 'broken' || isArgument(paragraph, head);
    this.depth = !parent || reloads || added.some(changesOpens) ? 0 : parent.depth + 1;
  }

  static of(root: Root, resolver: ModuleResolver | undefined): Revision {
    const { source, header, opens, paragraphs } = root;
    return new Revision(resolver && remembering(resolver), { source, header, opens, paragraphs: [] }, paragraphs);
  }

  followedBy(paragraphs: readonly Paragraph[]): Revision {
    return new Revision(this.resolver, this.head, paragraphs, this);
  }

  /** `other` as an ancestor with paragraphs appended, if it is one. `own` is this revision's root. */
  rebased(other: Root, own: Root): Revision | undefined {
    const { header, opens, paragraphs } = other;
    if (header !== own.header || opens.length !== own.opens.length) return undefined;
    if (opens.some((open, at) => open !== own.opens[at])) return undefined;
    let shared = 0;
    while (shared < paragraphs.length && paragraphs[shared] === own.paragraphs[shared]) shared++;
    if (shared === own.paragraphs.length) return this.followedBy(paragraphs.slice(shared));
    let length = own.paragraphs.length - this.added.length;
    for (let ancestor = this.parent; ancestor; ancestor = ancestor.parent) {
      if (length <= shared) return ancestor.followedBy(paragraphs.slice(length));
      length -= ancestor.added.length;
    }
    return undefined;
  }

  /** A new object each time, since to keep one for each revision would take quadratic space. */
  root(): Root & { readonly paragraphs: Paragraph[] } {
    const chain: Revision[] = [this];
    for (let each = this.parent; each; each = each.parent) chain.push(each);
    return { ...this.head, paragraphs: chain.reverse().flatMap(({ added }) => added) };
  }
}

/** Whether it declares a signature that an `open` above it names. Arguments are bound when the modules are loaded. */
function isArgument(paragraph: Paragraph, { opens }: Root): boolean {
  if (paragraph.kind !== 'sig') return false;
  const names = new Set(paragraph.names.map(({ text }) => text));
  return opens.some(({ args }) => args.some(({ text }) => names.has(lastStep(text))));
}

/** A revision may be loaded again after a file has changed, and must then be what it was. */
function remembering(resolver: ModuleResolver): ModuleResolver {
  const answers = new WeakMap<object, Map<string, () => ReturnType<ModuleResolver>>>();
  return (request) => {
    const known = answers.get(request.writtenIn) ?? new Map<string, () => ReturnType<ModuleResolver>>();
    answers.set(request.writtenIn, known);
    if (!known.has(request.path)) {
      try {
        const found = resolver(request);
        known.set(request.path, () => found);
      } catch (error) {
        known.set(request.path, () => {
          throw error;
        });
      }
    }
    return known.get(request.path)!();
  };
}

export class MovingProgram {
  #program?: Program;
  /** By depth, the revisions that the program has taken in. */
  #path: Revision[] = [];

  constructor(private readonly load: (revision: Revision) => Program) {}

  /** Good only until the next call. */
  at(revision: Revision): Program {
    if (!this.#program?.session.isAtRest) this.#path = [];
    const ahead: Revision[] = [];
    let shared = revision;
    for (; shared.depth > 0 && this.#path[shared.depth] !== shared; shared = shared.parent!) ahead.push(shared);
    if (this.#path[shared.depth] !== shared) {
      this.#path = [];
      this.#program = this.load(shared);
      this.#path = [shared];
    }
    const program = this.#program!;
    while (this.#path.length > shared.depth + 1) program.removeLast(this.#path.pop()!.added);
    for (const next of ahead.reverse()) {
      program.append(next.added);
      this.#path.push(next);
    }
    return program;
  }
}
