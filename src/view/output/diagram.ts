// What `%diagram` shows: a picture, and the same declarations as text.
import type { Model } from '../../model/model.js';
import { element, printable, serialise } from '../draw/element.js';
import { drawFigure } from '../draw/figure.js';
import { diagramScene, fieldText, isInDiagram, membersText, qualifiers } from '../scene/diagram.js';
import type { Theme } from '../theme/theme.js';
import type { Bundle } from './bundle.js';
import { pictureHtml } from './html.js';
import { pictureLatex } from './latex.js';

export async function diagramBundle(model: Model, theme: Theme = {}): Promise<Bundle> {
  const scene = await diagramScene(model, theme);
  const text = printable([diagramText(model), ...scene.notes].join('\n'));
  if (scene.nodes.length === 0) return { 'text/plain': text };
  // No viewer redraws a diagram, so the image itself takes the colour scheme of the page that it is in.
  const { attributes, children } = drawFigure(scene, 'auto');
  const image = element('svg', { ...attributes, style: 'color-scheme:light dark' }, children);
  const light = drawFigure(scene, 'light');
  return {
    'text/plain': text,
    'text/html': serialise(pictureHtml(image)),
    'image/svg+xml': serialise(light),
    'text/latex': pictureLatex(light),
  };
}

function diagramText(model: Model): string {
  const lines = model.sigs.filter(isInDiagram).flatMap((sig) => {
    if (sig.enum) return `enum ${sig.label} { ${membersText(sig, model)} }`;
    const above = sig.subset
      ? ['in', sig.subset.of.map((each) => each.label).join(' + ')]
      : sig.parent
        ? ['extends', sig.parent.label]
        : [];
    const fields = model.fields.filter((field) => field.owner.label === sig.label);
    return [
      [...qualifiers(sig), 'sig', sig.label, ...above].join(' '),
      ...fields.map((field) => `  ${fieldText(field)}`),
    ];
  });
  return lines.join('\n') || 'The model has no signatures.';
}
