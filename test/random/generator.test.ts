import { describe, expect, it } from 'vitest';
import { checkSource } from '../../src/model/check.js';
import { someTerm } from '../../src/model/walk.js';
import { parse } from '../../src/syntax/parser.js';
import { printModule } from '../syntax/print-module.js';
import { generateModel } from './generator.js';

const MODELS = Array.from({ length: 400 }, (_, seed) => generateModel(seed, { commands: 2 }));

const EVERY_KIND = `variable let if and or not implies iff count in equal conforms compare quantified call disjoint
  totalOrder always eventually after historically once before until releases since triggered sig field iden successor
  string transpose closure reflexiveClosure prime union intersection difference override join product domain range
  comprehension singleton literal min max cardinality total sum add sub mul div rem shl sha shr`.split(/\s+/);

const treeOf = (text: string) =>
  JSON.stringify(parse({ name: 'random.als', text }), (key, value) => (/span$/i.test(key) ? undefined : value));

describe('generated models', () => {
  it('are well typed, and use every kind of term', () => {
    const kinds = new Set<string>();
    let accepted = 0;
    for (const text of MODELS) {
      const { model, commands } = checkSource({ name: 'random.als', text });
      if (model) accepted++;
      const formulas = commands.flatMap(({ command }) => command?.formula ?? []);
      someTerm(formulas, (term) => !kinds.add(term.kind === 'arithmetic' ? term.op : term.kind));
    }
    // A few have a part whose type is empty, which some operators refuse.
    expect(accepted).toBeGreaterThan(0.95 * MODELS.length);
    expect(EVERY_KIND.filter((kind) => !kinds.has(kind))).toEqual([]);
  });

  it('give the same tree when printed and parsed again', () => {
    for (const text of MODELS) {
      const parsed = parse({ name: 'random.als', text });
      expect(parsed.diagnostics, text).toEqual([]);
      expect(treeOf(printModule(parsed)), text).toBe(treeOf(text));
    }
  });
});
