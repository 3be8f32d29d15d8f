// Which declarations survive when a later cell declares the same name, or `%forget` removes one.
import type { Part } from '../../model/api.js';
import { textOf, type Span } from '../../syntax/source.js';
import type { Name, Open, ParsedModule, SigParagraph } from '../../syntax/tree.js';

/** A name that a part declares. Facts, assertions and opens have name spaces of their own, which the key tells apart. */
export interface DeclaredName {
  readonly key: string;
  readonly kind: Part['kind'];
  /** Empty where there is none to speak of. */
  readonly name: string;
  readonly span: Span;
}

/** As in a context. */
interface Declared {
  readonly parts: readonly Part[];
  readonly shadowed: readonly Part[];
}

interface Change extends Declared {
  readonly removed: readonly DeclaredName[];
}

/** Where cells have no ids, each run of one adds a copy. */
const MAX_SHADOWED = 20;

const claimsByPart = new WeakMap<Part, readonly DeclaredName[]>();
const narrowedSigs = new WeakMap<SigParagraph, Map<string, SigParagraph>>();

/** All but the commands. */
export function declaredIn({ header, opens, paragraphs }: ParsedModule): Part[] {
  const declarations = paragraphs.filter((part) => (part.kind === 'broken' ? part.intended : part.kind) !== 'command');
  return [...(header ? [header] : []), ...opens, ...declarations];
}

export function claimsOf(part: Part): readonly DeclaredName[] {
  let claims = claimsByPart.get(part);
  if (!claims) claimsByPart.set(part, (claims = findClaims(part)));
  return claims;
}

function findClaims(part: Part): DeclaredName[] {
  const { kind, span } = part;
  const named = (name: Name, text = name.text): DeclaredName => ({ key: text, kind, name: text, span: name.span });
  switch (part.kind) {
    case 'sig':
      return part.names.map((name) => named(name));
    case 'enum':
    case 'macro':
      return [named(part.name)];
    case 'pred':
    case 'fun':
      return [named(part.name, part.receiver ? `${part.receiver.text}.${part.name.text}` : part.name.text)];
    case 'fact':
    case 'assert':
      // An unnamed one takes the place of its exact copy, which changes nothing and keeps the model from growing.
      if (!part.name) return [{ key: `unnamed ${textOf(span)}`, kind, name: '', span }];
      return [{ ...named(part.name), key: `${kind} ${part.name.text}` }];
    case 'open':
      return [{ key: `open ${part.alias?.text ?? openedBy(part)}`, kind, name: openedBy(part), span }];
    case 'module':
      return [{ key: 'module header', kind, name: '', span }];
    default:
      return [];
  }
}

function openedBy({ path, args }: Open): string {
  return args.length === 0 ? path.text : `${path.text}[${args.map(({ text }) => text).join(', ')}]`;
}

/** A list of parts that shares all but its end with the list that it continues, so that a long notebook takes linear space. */
export class PartList {
  /** The keys that one list claims. It is handed on to each list that continues that one. */
  private readonly claims: { list?: PartList; keys: Set<string> };

  constructor(
    readonly added: readonly Part[],
    readonly parent?: PartList,
  ) {
    this.claims = parent?.claims ?? { keys: new Set() };
  }

  toArray(): readonly Part[] {
    if (!this.parent) return this.added;
    const chain: PartList[] = [this];
    for (let list: PartList | undefined = this.parent; list; list = list.parent) chain.push(list);
    return chain.reverse().flatMap(({ added }) => added);
  }

  /** Undefined where one of the parts replaces a declaration. */
  followedBy(parts: readonly Part[]): PartList | undefined {
    const { claims } = this;
    if (claims.list !== this) Object.assign(claims, { list: this, keys: new Set(keysOf(this.toArray())) });
    const keys = keysOf(parts);
    if (keys.some((key) => claims.keys.has(key))) return undefined;
    for (const key of keys) claims.keys.add(key);
    return (claims.list = new PartList(parts, this));
  }
}

export function keysOf(parts: readonly Part[]): string[] {
  return parts.flatMap(claimsOf).map(({ key }) => key);
}

/** A signature keeps the place of the one that it replaces, so that it stays above its extensions and keeps its colour. */
export function withParts({ parts, shadowed }: Declared, added: readonly Part[]): Change {
  const newcomers = new Map<string, Part>();
  for (const part of added) for (const { key } of claimsOf(part)) newcomers.set(key, part);
  const removed: DeclaredName[] = [];
  const result: Part[] = [];
  let resolved = 0;
  for (const part of parts) {
    const lost = claimsOf(part).filter(({ key }) => newcomers.has(key));
    if (lost.length === 0) {
      result.push(part);
      continue;
    }
    removed.push(...lost);
    if (isUnnamed(part)) shadowed = [...shadowed, part].slice(-MAX_SHADOWED);
    result.push(...remainderOf(part, lost));
    if (part.kind !== 'sig') continue;
    // Those before it in its cell come along, so that the cell's own order holds.
    const upTo = added.indexOf(newcomers.get(lost[0].key) as Part) + 1;
    while (resolved < upTo) result.push(added[resolved++]);
  }
  return { parts: result.concat(added.slice(resolved)), shadowed, removed };
}

export function withoutName(declared: Declared, name: string): Change {
  const removed: DeclaredName[] = [];
  const whatIsLeft = (part: Part): Part[] => {
    const lost = claimsOf(part).filter(
      (claim) => name === part.span.source.name || namesOf(claim, part).includes(name),
    );
    removed.push(...lost);
    return lost.length === 0 ? [part] : remainderOf(part, lost);
  };
  const parts = declared.parts.flatMap(whatIsLeft);
  const keys = new Set(keysOf(parts));
  const shadowed: Part[] = [];
  for (const part of declared.shadowed.flatMap(whatIsLeft).reverse()) {
    const [{ key }] = claimsOf(part);
    if (keys.has(key)) shadowed.unshift(part);
    else parts.push(part);
    keys.add(key);
  }
  return { parts, shadowed, removed };
}

const isUnnamed = (part: Part): boolean => (part.kind === 'fact' || part.kind === 'assert') && !part.name;

/** What `%forget` knows a claim by, besides its cell. */
export function namesOf(claim: DeclaredName, part: Part): string[] {
  if (part.kind !== 'open') return claim.name ? [claim.name] : [];
  return [part.alias?.text ?? part.path.text.replace(/.*\//, ''), part.path.text, claim.name.replaceAll(' ', '')];
}

/** What is left of `sig A, B` without `A`: always the same object, so that it is checked once. */
function remainderOf(part: Part, lost: readonly DeclaredName[]): Part[] {
  if (part.kind !== 'sig') return [];
  const names = part.names.filter(({ text }) => !lost.some(({ name }) => name === text));
  if (names.length === 0) return [];
  const variants = narrowedSigs.get(part) ?? new Map<string, SigParagraph>();
  narrowedSigs.set(part, variants);
  const key = names.map(({ text }) => text).join();
  const narrowed = variants.get(key) ?? { ...part, names };
  variants.set(key, narrowed);
  return [narrowed];
}

/** Every name by which an expression can refer to something in the part. */
export function usableNames(part: Part): string[] {
  switch (part.kind) {
    case 'sig':
      return [...part.names, ...part.fields.flatMap(({ names }) => names)].map(({ text }) => text);
    case 'enum':
      return [part.name, ...part.members].map(({ text }) => text);
    case 'broken':
      return part.names.map(({ text }) => text);
    case 'pred':
    case 'fun':
    case 'macro':
      return [part.name.text];
    default:
      return [];
  }
}
