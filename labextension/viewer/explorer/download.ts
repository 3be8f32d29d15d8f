import { drawFigure, instanceSvg, sceneOf, serialise, type Scheme } from '../../../src/view/index.js';
import { drawChart } from '../../../src/view/trace/draw-chart.js';
import { button, iconButton } from '../controls.js';
import { html, messageOf } from '../dom.js';
import { successionOf, type Placed } from './subject.js';

/** Sharp on a slide, yet within the canvas sizes that browsers allow. */
const PNG_SCALE = 3;
const PNG_LONGEST_SIDE = 8000;

interface Download {
  readonly text: string;
  readonly name: string;
  readonly format: 'svg' | 'png';
  readonly figure: () => Promise<string | undefined> | string;
}

export function downloadsOf(placed: Placed, scheme: Scheme): Download[] {
  const { instance, theme, layout, frame, name, story, chart } = placed;
  const both = (what: string, suffix: string, figure: Download['figure']): Download[] =>
    (['svg', 'png'] as const).map((format) => ({
      text: format.toUpperCase() + what,
      name: name + suffix,
      format,
      figure,
    }));
  const hasGraph = layout.method !== 'tables';
  return [
    ...(hasGraph ? both('', '', () => serialise(drawFigure(sceneOf(instance, theme, layout, frame), scheme))) : []),
    ...(hasGraph && successionOf(placed)
      ? both(' of all states', '-all', () => instanceSvg(instance, theme, scheme, placed))
      : []),
    ...(story && chart
      ? both(' of the sequence chart', '-chart', () => serialise(drawChart(chart, story, scheme)))
      : []),
  ];
}

/** `offers` is asked each time that the menu opens. */
export function downloadMenu(offers: () => readonly Download[], say: (message: string) => void): HTMLElement {
  const list = html('div', { class: 'pv-menu', hidden: true });
  const opener = iconButton('download', 'Download', () => setOpen(list.hidden === true), { 'aria-expanded': false });
  const element = html('div', { class: 'pv-anchor' }, opener, list);

  function setOpen(open: boolean): void {
    if (open) list.replaceChildren(...offers().map(item));
    else if (list.contains(document.activeElement)) opener.focus();
    list.hidden = !open;
    opener.setAttribute('aria-expanded', String(open));
  }

  function item(offer: Download): HTMLElement {
    const choose = (): void => {
      setOpen(false);
      save(offer).catch((error: unknown) => say(`The picture could not be saved: ${messageOf(error)}`));
    };
    return button({ class: 'pv-button pv-quiet' }, choose, offer.text);
  }

  element.addEventListener('keydown', (event) => event.key === 'Escape' && setOpen(false));
  // Safari does not focus a button that is clicked, so the menu would close before the click.
  element.addEventListener('mousedown', (event) => {
    event.preventDefault();
    opener.focus();
  });
  element.addEventListener('focusout', (event) => element.contains(event.relatedTarget as Node) || setOpen(false));
  return element;
}

async function save({ name, format, figure }: Download): Promise<void> {
  const text = await figure();
  if (text === undefined) throw new Error('there is no graph');
  const blob = format === 'svg' ? new Blob([text], { type: 'image/svg+xml' }) : await rasterise(text);
  const href = URL.createObjectURL(blob);
  html('a', { href, download: `${name.replace(/[^\p{L}\p{N}_-]+/gu, '-')}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function rasterise(figure: string): Promise<Blob> {
  const image = html('img', { src: `data:image/svg+xml;charset=utf-8,${encodeURIComponent(figure)}` });
  await image.decode();
  const scale = Math.min(PNG_SCALE, PNG_LONGEST_SIDE / Math.max(image.naturalWidth, image.naturalHeight));
  const canvas = html('canvas', {
    width: Math.ceil(image.naturalWidth * scale),
    height: Math.ceil(image.naturalHeight * scale),
  });
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, 'image/png'));
  if (!blob) throw new Error('it is too large for a PNG');
  return blob;
}
