import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readInstanceXml } from '../../src/instance/xml-reader.js';
import { writeInstanceXml } from '../../src/instance/xml-writer.js';
import { Refusal } from '../../src/syntax/diagnostic.js';
import { positionAt } from '../../src/syntax/source.js';
import { Random } from '../random/random.js';

// The Analyzer saved this for fixtures/library.als.
const SAVED = readFileSync(new URL('fixtures/library.xml', import.meta.url), 'utf8');

const SMALL = `<alloy>
<instance bitwidth="4" maxseq="4">
<sig label="univ" ID="2" builtin="yes"/>
<sig label="this/A" ID="4" parentID="2"><atom label="A$0"/></sig>
<field label="f" ID="5" parentID="4">
<tuple><atom label="A$0"/><atom label="7"/></tuple>
<types><type ID="4"/><type ID="2"/></types>
</field>
</instance>
</alloy>`;

const read = (text: string) => readInstanceXml({ name: 'x.xml', text });

function refusalOf(text: string): string | undefined {
  try {
    read(text);
    return undefined;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const { span, message } = error.diagnostic;
    return `${positionAt(span.source, span.start).line}: ${message}`;
  }
}

describe('instance XML', () => {
  it("reads the Analyzer's trace", () => {
    const instance = read(SAVED);
    const sig = (label: string) => instance.sigs.find((each) => each.label === label);
    expect(instance).toMatchObject({
      bitwidth: 2,
      maxSeq: 1,
      strings: ['"<Q&A> "one"\n"'],
      trace: { length: 2, loop: 0 },
    });
    expect(sig('Item')).toMatchObject({ abstract: true, values: [[['Book$0'], ['Atlas$0']]] });
    expect(sig('Atlas')).toMatchObject({ parent: 'Item', multiplicity: 'one' });
    expect(sig('Reader')).toMatchObject({ variable: true, values: [[], [['Reader$0']]] });
    expect(sig('Thing')).toMatchObject({ subsetOf: ['Item', 'Shelf'], equal: true });
    expect(sig('Shelf')?.order).toEqual(['Shelf$0', 'Shelf$1']);
    expect(instance.fields.find(({ name }) => name === 'route')).toMatchObject({
      label: 'Atlas.route',
      columns: [['Atlas'], ['seq/Int'], ['Shelf']],
      values: [[['Atlas$0', '0', 'Shelf$0']]],
    });
    expect(instance.witnesses).toEqual([{ label: '$show_b', arity: 1, values: [[['Book$0']]] }]);
    expect(instance.derived).toEqual([{ label: 'shelved', arity: 1, values: [[['Atlas$0']]] }]);
  });

  it('reads the forms of earlier releases', () => {
    expect(read(SMALL).trace).toBeUndefined();
    expect(read(SAVED.replaceAll('looplength="2"', 'backloop="1"')).trace).toEqual({ length: 2, loop: 1 });
  });

  it.each([SAVED, SMALL, SMALL.replace('"f"', '"this/"'), SAVED.replaceAll('one&quot;', '😀&#x0001;\u2028]]&gt;')])(
    'reads what it writes (%#)',
    (text) => {
      const instance = read(text);
      const sources = [{ filename: 'a&b.als', content: 'sig A {}\n// </alloy>' }];
      expect(read(writeInstanceXml(instance, { command: 'Run "x"', sources }))).toEqual(instance);
    },
  );

  it('writes well-formed XML whatever the source holds', () => {
    const sources = [{ filename: 'a.als', content: '// \ufffe\uffff' }];
    expect(read(writeInstanceXml(read(SMALL), { sources }))).toEqual(read(SMALL));
  });

  it.each([
    ['</field>', '', /^\d+: This is not well-formed XML\. Missing end tag for element field\.$/],
    ['A$0"/></sig>', '😀😀&nbsp;"/></sig>', /^4: This is not well-formed XML/],
    [/alloy>/g, 'svg>', /^1: This is not an Alloy instance/],
    ['bitwidth="4"', '', /^2: This <instance> has no bitwidth/],
    ['bitwidth="4"', 'bitwidth="99"', /^2: bitwidth must be a whole number from 0 to 30/],
    ['maxseq="4"', 'maxseq="4" tracelength="3"', /^2: The trace has 3 states, but the file holds 1/],
    ['parentID="2"', 'parentID="9"', /^4: No signature has the ID 9/],
    ['parentID="2"', 'parentID="4"', /^4: The signature A is its own ancestor/],
    ['ID="4" parentID="2"', 'ID="2" parentID="2"', /^4: This state already has the ID 2/],
    ['</sig>', '<atom label="A$0"/></sig>', /^4: The atom A\$0 is listed twice/],
    ['"7"', '"A$1"', /^6: No signature has the atom A\$1/],
    ['"7"', '"8"', /^6: The integer 8 does not fit the bit width, 4/],
    ['<atom label="7"/>', '', /^6: Each tuple of f needs 2 atoms, but this has 1/],
    [/<types>.*/, '', /^5: f needs <types>/],
  ])('gives the place of the damage where %s becomes %s', (from, to, message) => {
    expect(refusalOf(SMALL.replace(from, to))).toMatch(message);
  });

  it('refuses a static relation that changes', () => {
    expect(refusalOf(SAVED.replaceAll('ID="7" parentID="5" var="yes"', 'ID="7" parentID="5"'))).toMatch(/Book\.loans is not marked var/); // prettier-ignore
  });

  it.each([
    [/bitwidth="\d+"/, 'bitwidth="9"', /State 1 has another bitwidth or maxseq than state 0/],
    [/maxseq="\d+"/, 'maxseq="0"', /State 1 has another bitwidth or maxseq than state 0/],
    ['ID="7" parentID="5" var="yes"', 'ID="7" parentID="5"', /State 0 declares Book\.loans differently/],
  ])('refuses states that disagree on %s', (from, to, message) => {
    expect(refusalOf(SAVED.replace(from, to))).toMatch(message);
  });

  it('refuses an empty file, deep nesting and entities that expand', () => {
    expect(refusalOf('')).toMatch(/not well-formed/);
    expect(refusalOf('<a>'.repeat(200_000))).toMatch(/nested too deeply/);
    expect(refusalOf('<!DOCTYPE alloy [<!ENTITY a "aaaa">]><alloy>&a;</alloy>')).toMatch(/not well-formed/);
  });

  it('reads or refuses any damaged file, and can write what it read', () => {
    const random = new Random(1);
    const pieces = SAVED.split(/(?<=\n)|(?=")|(?<=")/);
    let accepted = 0;
    for (let round = 0; round < 600; round++) {
      const at = random.between(0, pieces.length - 1);
      const text = pieces.with(at, random.pick(['', random.pick(pieces), `${random.between(-1, 20)}`])).join('');
      if (refusalOf(text) === undefined && refusalOf(writeInstanceXml(read(text))) === undefined) accepted++;
    }
    expect(accepted).toBeGreaterThan(20);
  });
});
