// A theme of the Alloy Analyzer draws the nodes and edges that the Analyzer's own graph maker gives. Needs a JDK 17.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { readInstanceXml } from '../../src/instance/xml-reader.js';
import { checkSource } from '../../src/model/check.js';
import { computedFor } from '../../src/notebook/queries/functions.js';
import { applyTheming } from '../../src/notebook/results/theming.js';
import { drawingJobs } from '../../src/runner/jobs/drawing.js';
import { isUsed, layOut, sceneOf, type Scene } from '../../src/view/index.js';
import { Random } from '../random/random.js';
import { JAR } from '../reference/reference.js';

const scratch = mkdtempSync(join(tmpdir(), 'pewter-themes-'));
afterAll(() => rmSync(scratch, { recursive: true }));

type Case = { model: string; theme: string };
type Graph = {
  state: number;
  projection: Record<string, string>;
  nodes: { atom: string; shape: string; lines: string[] }[];
  edges: { tuple: string[]; relation: string; both: boolean }[];
};

/** A line for each node, badge, attribute and arrow. The two programs spell atoms differently, so values are counted, and only under a label. */
function theirLines({ nodes, edges }: Graph): string[] {
  const parts = ({ atom, lines }: Graph['nodes'][number]) =>
    lines.flatMap((line) => {
      if (/^\(.*\)$/.test(line))
        return line
          .slice(1, -1)
          .split(', ')
          .map((set) => `${atom} in ${set.replace('$', '')}`);
      return line.includes(': ') ? [`${atom} has ${counted(line.replace(/^\$/, ''))}`] : [];
    });
  const arrows = edges.flatMap(({ tuple, relation, both }) => {
    const ends = [tuple[0], tuple.at(-1)];
    return (both ? [ends, ends.toReversed()] : [ends]).map(
      ([from, to]) => `${from} -> ${to}: ${relation.replace('$', '')}`,
    );
  });
  return [...new Set([...nodes.flatMap((node) => [node.atom, ...parts(node)]), ...arrows])].sort();
}

function ourLines({ nodes, edges }: Scene): string[] {
  const short = (label: string) => label.replace(/.*[./]|^\$/, '');
  const lines = nodes.flatMap(({ atom, badges, attributes }) => [
    atom,
    ...badges.map(
      ({ kind, text, relation }) => `${atom} in ${kind === 'witness' && text[0] === '$' ? short(relation) : text}`,
    ),
    ...attributes
      .filter(({ text }) => text.includes(': '))
      .map(({ text, relation }) => `${atom} has ${counted(text.replace(/^\$[^:]*/, short(relation)))}`),
  ]);
  const arrows = edges.flatMap(({ from, to, heads, relation }) =>
    [[from, to], ...(heads === 'both' ? [[to, from]] : [])].map(([a, b]) => `${a} -> ${b}: ${short(relation)}`),
  );
  return [...new Set([...lines, ...arrows])].sort();
}

function counted(attribute: string): string {
  const sets = attribute.match(/\(.*?\)/g)?.flatMap((list) => list.split(',')).length ?? 0;
  return `${attribute.split(':')[0]}: ${attribute.replace(/\(.*?\)/g, '').split(', ').length} values, ${sets} sets`;
}

/** Pewter gets the Analyzer's instance without its functions, and works those out itself. */
async function compare(cases: Case[]): Promise<{ graphs: number; differences: string[] }> {
  const xmlOf = (model: string) => join(scratch, `${model.replace(/\W/g, '_').slice(-80)}.xml`);
  const args = cases.flatMap(({ model, theme }) => [model, theme, xmlOf(model)]);
  const output = execFileSync(
    'java',
    ['-Djava.awt.headless=true', '-cp', JAR, resolve('test/reference/Graphs.java'), ...args],
    {
      encoding: 'utf8',
      maxBuffer: 1 << 28,
      stdio: ['ignore', 'pipe', 'pipe'],
    },
  );
  const all: Graph[][] = output.match(/(?<=^@@ ).*/gm)!.map((line) => JSON.parse(line));
  const sourceOf = (name: string) => ({ name, text: readFileSync(name, 'utf8').replace(/\r\n?/g, '\n') });
  const differences: string[] = [];
  for (const [index, { model, theme: file }] of cases.entries()) {
    const { module } = checkSource(sourceOf(model));
    const bare = { ...readInstanceXml(sourceOf(xmlOf(model))), derived: undefined };
    const { theme } = await applyTheming({}, sourceOf(file), module, bare);
    const funs = computedFor(module, theme, bare);
    const wanted = funs.map(({ label }) => label).filter((label) => isUsed(theme, label));
    const context = { control: { shouldStop: () => false } } as never;
    const { instance } = drawingJobs.compute({ instance: bare, options: {} as never, funs, wanted }, context);
    const layout = await layOut(instance, { ...theme, layout: 'force' });
    for (const graph of all[index]) {
      const [theirs, ours] = [theirLines(graph), ourLines(sceneOf(instance, theme, layout, graph, null))];
      const only = (a: string[], b: string[]) => a.filter((line) => !b.includes(line));
      const [lacking, extra] = [only(theirs, ours), only(ours, theirs)];
      if (lacking.length + extra.length === 0) continue;
      differences.push(
        `${file} ${graph.state} ${JSON.stringify(graph.projection)}: lacks ${lacking.join('; ')} | adds ${extra.join('; ')}`,
      );
      break;
    }
  }
  return { graphs: all.flat().length, differences };
}

/** The jar has no model for five of its themes. The corpus has those, where it is at hand. */
const CORPUS = '../shared/corpus/community/alloytools-models';
const BUNDLED = {
  'book/appendixE/hotel': 'book/appendixE/p300-hotel',
  'book/chapter2/theme': 'book/chapter2/addressBook3a',
  'book/chapter6/hotel': 'book/chapter6/hotel3',
  'book/chapter6/ringElection': 'book/chapter6/ringElection2',
  'examples/case_studies/firewire': 'examples/case_studies/firewire',
  'examples/puzzles/farmer': 'examples/tutorial/farmer',
  'examples/puzzles/handshake': 'examples/puzzles/handshake',
  'examples/systems/file_system': 'examples/systems/file_system',
  'examples/systems/lists': 'examples/systems/lists',
  'examples/toys/ceilingsAndFloors': 'examples/toys/ceilingsAndFloors',
  'examples/toys/grandpa': 'book/chapter4/grandpa2',
  'examples/puzzles/hanoi': `${CORPUS}/puzzles/tower-hanoi/hanoi`,
  'examples/toys/birthday': `${CORPUS}/simple-models/books/birthday`,
  'examples/toys/genealogy': `${CORPUS}/simple-models/genealogy/genealogy`,
  'examples/toys/life': `${CORPUS}/simple-models/games/life`,
  'examples/toys/railway': `${CORPUS}/models/transport/railway`,
};

test('the themes in the jar', { timeout: 300_000 }, async () => {
  execFileSync('jar', ['xf', JAR, 'models'], { cwd: scratch });
  const cases = Object.entries(BUNDLED)
    .map(([theme, model]) => ({
      theme: join(scratch, 'models', `${theme}.thm`),
      model: model.startsWith(CORPUS) ? resolve(`${model}.als`) : join(scratch, 'models', `${model}.als`),
    }))
    .filter(({ model }) => existsSync(model));
  const { graphs, differences } = await compare(cases);
  expect(differences).toEqual([]);
  expect(graphs).toBeGreaterThan(30);
});

const MODEL = `open util/ordering[Shelf]
enum Cover { Hard, Soft }
sig Shelf { holds: set Item }
abstract sig Item { near: set Item, pages: lone Int }
sig Book extends Item { cover: Cover, lent: Reader -> Shelf }
sig Map extends Item {}
sig Reader { var has: set Item, private wish: set Item }
private sig Ghost {}
sig Rare in Item {}
var sig Torn in Book {}
fun out: set Item { Reader.has }
fun holder: Item -> Reader { ~has }
run go { some x: Map | x not in Rare + univ.near and no x.near and #Book = 2 and #Map = 2 and one Reader.wish and some Ghost
  and #near = 2 and one pages and one lent and one Rare and no Torn + out and #holds = 2 and after (one Torn and one has) } for 4 but 2 Shelf, exactly 2 Reader, 2 steps`;

function randomTheme(random: Random): string {
  const projected = random.between(0, 3) === 0;
  const flags = (...names: string[]) =>
    names.map((name) => ['', '', ` ${name}="yes"`, ` ${name}="no"`][random.between(0, 3)]).join('');
  const sometimes = (text: string) => (random.between(0, 2) === 0 ? text : '');
  const sets = [
    'Rare Item',
    'Torn Book',
    '$out Item',
    '$go_x Map',
    '$first Cover',
    projected ? 'holds Item' : '$last Shelf',
  ];
  const relations = [
    'near Item Item',
    'pages Item Int',
    'cover Book Cover',
    'has Reader Item',
    '$holder Item Reader',
    '$next Cover Cover',
    `lent Book Reader${projected ? '' : ' Shelf'}`,
  ];
  const typed = (names: string[]) => names.map((name) => `<type name="${name}"/>`).join('');
  return `<alloy><view${sometimes(flags('hideSkolem'))}>
    ${projected ? `<projection>${typed(['Shelf'])}</projection>` : ''}
    <defaultnode${sometimes(flags('hideunconnected', 'showlabel', 'showinattr'))}/><defaultedge${sometimes(flags('visible', 'attribute'))}/>
    ${['Item', 'Book', 'Map', 'Reader', 'Cover', 'Hard'].map((sig) => sometimes(`<node${flags('visible', 'hideunconnected')}>${typed([sig])}</node>`)).join('')}
    ${sets
      .map((set) => set.split(' '))
      .map(([name, type]) =>
        sometimes(
          `<node${flags('visible', 'hideunconnected', 'showlabel', 'showinattr')}><set name="${name}" type="${type}"/></node>`,
        ),
      )
      .join('')}
    ${relations
      .map((relation) => relation.split(' '))
      .map(([name, ...types]) =>
        sometimes(`<edge${flags('visible', 'attribute')}><relation name="${name}">${typed(types)}</relation></edge>`),
      )
      .join('')}
  </view></alloy>`;
}

test('random themes', { timeout: 300_000 }, async () => {
  const model = join(scratch, 'library.als');
  writeFileSync(model, MODEL);
  const cases = Array.from({ length: Number(process.env.PEWTER_THEMES ?? 40) }, (_, seed) => {
    const theme = join(scratch, `${seed}.thm`);
    writeFileSync(theme, randomTheme(new Random(seed + 1)));
    return { model, theme };
  });
  const { graphs, differences } = await compare(cases);
  expect(differences).toEqual([]);
  expect(graphs).toBeGreaterThan(2 * cases.length);
});
