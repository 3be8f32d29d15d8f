// The hues are those of Okabe and Ito's palette for colour-blind readers: pale behind text, and strong enough as a line
// to serve as text. No meaning rests on colour alone, since nodes have shapes and names, and changes have signs.
import { isColour, type Colour, type COLOURS } from '../theme/theme.js';

/** `auto` follows the CSS `color-scheme` of the page around an inline SVG. */
export type Scheme = 'light' | 'dark' | 'auto';
export type Paint = readonly [light: string, dark: string];

export const PAPER: Paint = ['#ffffff', '#16181d'];
export const INK: Paint = ['#1b1f24', '#eef0f3'];
export const FAINT: Paint = ['#5f6772', '#a2aab5'];
export const RULE: Paint = ['#d5d9df', '#3a404a'];
export const HIGHLIGHT: Paint = ['#fff3a8', '#f2de6b'];
export const HIGHLIGHT_INK: Paint = [INK[0], INK[0]];

/** The opacity of what has played no part yet. */
export const FADED = 0.3;

interface Swatch {
  readonly fill: Paint;
  readonly line: Paint;
  /** For text on the fill. */
  readonly ink: Paint;
}

const NAMED: Record<(typeof COLOURS)[number], Omit<Swatch, 'ink'>> = {
  blue: { fill: ['#cfe4f7', '#173c5e'], line: ['#0067a5', '#6db8f2'] },
  orange: { fill: ['#fddfab', '#5a3d08'], line: ['#9a6100', '#f0b040'] },
  green: { fill: ['#c2ebd9', '#0f4a3a'], line: ['#007a59', '#4fd1a5'] },
  purple: { fill: ['#f0d5e8', '#522a48'], line: ['#a2437d', '#e6a0ca'] },
  yellow: { fill: ['#faf5b0', '#4b470f'], line: ['#787000', '#e6dc5a'] },
  red: { fill: ['#f9c4b4', '#682616'], line: ['#bd4300', '#ff9366'] },
  cyan: { fill: ['#d2f4f8', '#134850'], line: ['#0b7688', '#6fd9e8'] },
  gray: { fill: ['#e8eaed', '#343941'], line: FAINT },
};

/** Whatever is not a colour is gray, so that no other text can reach an attribute or a style. */
export function swatchOf(colour: Colour): Swatch {
  if (!isColour(colour)) return swatchOf('gray');
  if (!colour.startsWith('#')) return { ...NAMED[colour as keyof typeof NAMED], ink: INK };
  const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  const brightness = (0.299 * channels[0] + 0.587 * channels[1] + 0.114 * channels[2]) / 255;
  const mixed = (target: number): string =>
    `#${channels.map((channel) => ((channel + target) >> 1).toString(16).padStart(2, '0')).join('')}`;
  const ink = brightness > 0.55 ? '#000000' : '#ffffff';
  return {
    fill: [colour, colour],
    line: [brightness > 0.5 ? mixed(0) : colour, brightness < 0.5 ? mixed(255) : colour],
    ink: [ink, ink],
  };
}

/** Attributes for an element. A browser without `light-dark()` ignores the style and keeps the light colours. */
export function paint(scheme: Scheme, paints: { fill?: Paint; stroke?: Paint }): Record<string, string> {
  const entries = Object.entries(paints).filter(([, value]) => value);
  const attributes = Object.fromEntries(entries.map(([name, value]) => [name, value[scheme === 'dark' ? 1 : 0]]));
  if (scheme !== 'auto') return attributes;
  return { ...attributes, style: entries.map(([name, value]) => `${name}:light-dark(${value.join(',')})`).join(';') };
}
