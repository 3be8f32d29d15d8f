// Results as LaTeX. Converters to PDF keep one form of each output, and would otherwise keep the graph alone.
// An output cannot load a package or bring a file, so the graph is a `picture` whose shapes are PDF operators.
import { printable, type Element } from '../draw/element.js';
import type { Result } from '../result/result.js';
import { explanationText, resultText } from './text.js';

/** In PDF points. */
const PIXEL = 0.75;
const ROOM = { width: 460, height: 540 };
/** The control points of a quarter circle lie this far from its ends, as a part of the radius. */
const KAPPA = 0.5523;

/** `\pwS` draws shapes, in the way of pdfTeX, LuaTeX or XeTeX. `\pwT` takes x, y, alignment, size, colour and text. */
const MACROS = String.raw`\ifdefined\pdfextension\def\pwP{\pdfextension literal}\else\ifdefined\pdfliteral\let\pwP\pdfliteral
\else\def\pwP#1{\special{pdf:literal #1}}\fi\fi
\def\pwS#1{\put(0,0){\pwP{q #1 Q}}}
\def\pwT#1#2#3#4#5#6{\put(#1,#2){\makebox(0,0)[#3]{\smash{\fontsize{#4}{#4}\sffamily\textcolor[rgb]{#5}{#6}}}}}`;

/** `text` is the result as text, where the caller has that already. */
export function resultLatex(result: Result, svg: Element, text = resultText(result)): string {
  const explanations = result.explanations.map((explanation) => textLatex(explanationText(explanation)));
  const unexplained = explanations.length > 0 ? resultText({ ...result, explanations: [] }) : text;
  return [textLatex(unexplained), pictureLatex(svg), ...explanations].join('\n');
}

function textLatex(text: string): string {
  const lines = text.split('\n').map((line) => {
    const indent = line.length - line.trimStart().length;
    return `\\hangindent${indent / 2 + 1}em\\noindent\\hspace*{${indent / 2}em}${escape(line.trimStart())}\\par`;
  });
  return ['\\par\\smallskip{\\ttfamily\\small\\raggedright\\parskip0pt', ...lines, '}'].join('\n');
}

const COMMANDS: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
  '`': '\\textasciigrave{}',
  "'": '\\textquotesingle{}',
  '"': '\\textquotedbl{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '-': '-{}',
  '\n': ' ',
  // The usual text fonts lack these.
  '−': '\\ensuremath{-}',
  '→': '\\ensuremath{\\rightarrow}',
  '↻': '\\ensuremath{\\circlearrowright}',
  '✗': '\\ensuremath{\\times}',
  Δ: '\\ensuremath{\\Delta}',
};

function escape(text: string): string {
  return printable(text).replace(/[^\da-z ]/giu, (it) => COMMANDS[it] ?? ('#$%&_{}'.includes(it) ? `\\${it}` : it));
}

type Attributes = Element['attributes'];

/** What an element takes from those around it. */
interface Inherited {
  readonly x: number;
  readonly y: number;
  readonly opacity: number;
  readonly attributes: Attributes;
}

/** Rounds to a multiple of 1 / `parts`. */
const short = (value: number, parts = 100): number => Math.round(value * parts) / parts;

/** The attributes that this file reads from an element's ancestors too. */
const INHERITED = [
  'fill',
  'fill-opacity',
  'stroke',
  'stroke-opacity',
  'stroke-width',
  'stroke-dasharray',
  'stroke-linecap',
  'font-size',
  'font-weight',
  'text-anchor',
  'text-decoration',
];

/** Covers the part of SVG that src/view/draw uses. */
export function pictureLatex(svg: Element): string {
  const [width, height] = [Number(svg.attributes.width), Number(svg.attributes.height)];
  const unit = short(Math.min(PIXEL, ROOM.width / width, ROOM.height / height), 10_000);
  const lines: string[] = [];
  const draw = ({ tag, attributes: own, children }: Element, outer: Inherited): void => {
    const [dx = 0, dy = 0] = own.transform ? numbersIn(String(own.transform)) : [];
    const [x, y] = [outer.x + dx, outer.y + dy];
    const opacity = outer.opacity * Number(own.opacity ?? 1);
    const attributes = withInherited(own, outer.attributes);
    if (tag === 'text') {
      const at = `{${short(x + Number(own.x))}}{${short(height - y - Number(own.y))}}`;
      const align = { middle: 'b', end: 'br' }[attributes['text-anchor']] ?? 'bl';
      const size = short(Number(attributes['font-size']) * unit);
      const colour = colourOf(attributes.fill, opacity)?.replaceAll(' ', ',') ?? '0,0,0';
      lines.push(`\\pwT${at}{${align}}{${size}}{${colour}}{${lettering(children.join(''), attributes)}}`);
    } else if (tag === 'path' || tag === 'rect' || tag === 'circle') {
      const shape = painted(tag === 'path' ? pathOf(String(own.d)) : boxOf(own), attributes, opacity);
      if (shape) lines.push(`\\pwS{${unit} 0 0 -${unit} ${short(x * unit)} ${short((height - y) * unit)} cm ${shape}}`);
    } else {
      for (const child of children) if (typeof child !== 'string') draw(child, { x, y, opacity, attributes });
    }
  };
  draw(svg, { x: 0, y: 0, opacity: 1, attributes: { fill: '#000000' } });
  return [
    `\\par\\smallskip{${MACROS}`,
    `\\setlength\\unitlength{${unit}bp}\\noindent\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%`,
    `\\begin{picture}(${width},${height})`,
    ...lines,
    '\\end{picture}}\\par}',
  ].join('\n');
}

function withInherited(own: Attributes, outer: Attributes): Attributes {
  const all: Record<string, string | number> = {};
  for (const name of INHERITED) all[name] = own[name] ?? outer[name];
  return all;
}

function lettering(text: string, attributes: Attributes): string {
  const styled = (attributes['font-weight'] === 'bold' ? '\\bfseries ' : '') + escape(text);
  if (attributes['text-decoration'] !== 'line-through') return styled;
  return `\\sbox0{${styled}}\\rlap{\\rule[.5ex]{\\wd0}{.1ex}}\\usebox0`;
}

/** Undefined for what is invisible. */
function painted(outline: string, attributes: Attributes, opacity: number): string | undefined {
  const fill = colourOf(attributes.fill, opacity * Number(attributes['fill-opacity'] ?? 1));
  const stroke = colourOf(attributes.stroke, opacity * Number(attributes['stroke-opacity'] ?? 1));
  if (!fill && !stroke) return undefined;
  const dashes = numbersIn(String(attributes['stroke-dasharray'] ?? ''));
  const operators = [
    fill && `${fill} rg`,
    stroke && `${stroke} RG ${attributes['stroke-width'] ?? 1} w`,
    dashes.length > 0 && `[${dashes.join(' ')}] 0 d`,
    attributes['stroke-linecap'] === 'round' && '1 J',
    outline,
    fill && stroke ? 'B' : fill ? 'f' : 'S',
  ];
  return operators.filter(Boolean).join(' ');
}

/** Transparency would need a resource of the page, so the colour is mixed with the white of the paper. */
function colourOf(paint: string | number | undefined, opacity: number): string | undefined {
  if (typeof paint !== 'string' || !/^#\w{6}$/.test(paint)) return undefined;
  const rgb = parseInt(paint.slice(1), 16);
  const mixed = (channel: number): number => short(1 - opacity * (1 - (channel & 255) / 255));
  return `${mixed(rgb >> 16)} ${mixed(rgb >> 8)} ${mixed(rgb)}`;
}

function numbersIn(text: string): number[] {
  return text.match(/-?\d*\.?\d+/g)?.map(Number) ?? [];
}

function pathOf(data: string): string {
  const operators: string[] = [];
  let [x, y] = [0, 0];
  for (const [, command, rest] of data.matchAll(/([MLCHVhvZ])([^a-zA-Z]*)/g)) {
    const numbers = numbersIn(rest);
    if (command === 'Z') operators.push('h');
    for (let at = 0; at < numbers.length;) {
      const first = at === 0;
      if (command === 'C') operators.push(numbers.slice(at, (at += 4)).join(' '));
      if (command === 'H' || command === 'h') x = numbers[at++] + (command === 'h' ? x : 0);
      else if (command === 'V' || command === 'v') y = numbers[at++] + (command === 'v' ? y : 0);
      else [x, y] = numbers.slice(at, (at += 2));
      operators.push(`${short(x)} ${short(y)} ${command === 'C' ? 'c' : command === 'M' && first ? 'm' : 'l'}`);
    }
  }
  return operators.join(' ');
}

/** The outline of a `rect` or a `circle`. */
function boxOf(attributes: Attributes): string {
  const get = (name: string, otherwise = 0): number => Number(attributes[name] ?? otherwise);
  const r = get('r');
  const [left, top] = [get('x', get('cx') - r), get('y', get('cy') - r)];
  const [width, height] = [get('width', 2 * r), get('height', 2 * r)];
  const [rx, ry] = [Math.min(get('rx', r), width / 2), Math.min(get('ry', get('rx', r)), height / 2)];
  const [right, bottom, kx, ky] = [left + width, top + height, rx * (1 - KAPPA), ry * (1 - KAPPA)];
  const at = (x: number, y: number): string => `${short(x, 10)} ${short(y, 10)}`;
  if (rx === 0) return `${at(left, top)} ${at(width, height)} re`;
  return (
    `${at(right - rx, top)} m ${at(right - kx, top)} ${at(right, top + ky)} ${at(right, top + ry)} c ` +
    `${at(right, bottom - ry)} l ${at(right, bottom - ky)} ${at(right - kx, bottom)} ${at(right - rx, bottom)} c ` +
    `${at(left + rx, bottom)} l ${at(left + kx, bottom)} ${at(left, bottom - ky)} ${at(left, bottom - ry)} c ` +
    `${at(left, top + ry)} l ${at(left, top + ky)} ${at(left + kx, top)} ${at(left + rx, top)} c h`
  );
}
