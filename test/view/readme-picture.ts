// Writes docs/picture.svg from four models with no theme: node scripts/run-ts.mjs test/view/readme-picture.ts
import { readFileSync, writeFileSync } from 'node:fs';
import { element, serialise, type Element } from '../../src/view/draw/element.js';
import { drawPanels } from '../../src/view/draw/figure.js';
import { layOut, sceneOf } from '../../src/view/index.js';
import { solve } from './support.js';

const GAP = 16;

async function figure(name: string, states: number[] = []): Promise<Element> {
  const instance = (await solve(readFileSync(`test/view/classics/${name}.als`, 'utf8'))).instance!;
  const layout = await layOut(instance, {});
  const scene = (state: number) => sceneOf(instance, {}, layout, { state, projection: {} });
  const panels = states.map((state) => ({ scene: scene(state), heading: `State ${state}` }));
  return drawPanels(panels.length > 0 ? panels : [{ scene: scene(0) }], [], 'light');
}

const rows = [
  [await figure('litmus'), await figure('redblack'), await figure('sudoku')],
  [await figure('river', [0, 1, 2, 3])],
];
const size = (each: Element, side: string) => Number(each.attributes[side]);
const widthOf = (row: Element[]) => row.reduce((sum, each) => sum + size(each, 'width') + GAP, -GAP);
const width = Math.max(...rows.map(widthOf));
let top = 0;
const placed = rows.flatMap((row) => {
  const height = Math.max(...row.map((each) => size(each, 'height')));
  let left = (width - widthOf(row)) / 2;
  top += height;
  return row.map((each) => {
    const x = left;
    left += size(each, 'width') + GAP;
    return element('svg', { ...each.attributes, x, y: top - (height + size(each, 'height')) / 2 }, each.children);
  });
});
const attributes = { xmlns: 'http://www.w3.org/2000/svg', width, height: top, viewBox: `0 0 ${width} ${top}` };
const paper = element('rect', { width, height: top, rx: 8, fill: '#ffffff' });
writeFileSync('docs/picture.svg', `${serialise(element('svg', attributes, paper, placed))}\n`);
