import type { Instance } from '../../instance/instance.js';
import { serialise } from '../draw/element.js';
import { RESULT_MIME, type Result } from '../result/result.js';
import { renderResult } from './html.js';
import { withoutMath } from './html-style.js';
import { resultLatex } from './latex.js';
import { resultText } from './text.js';

/** The atoms, counted once for each tuple and state that they are in, that a notebook is asked to store for one result. */
const MOST_STORED_ATOMS = 200_000;

/** By MIME type. */
export type Bundle = Record<string, string | Result>;

/** text/plain, text/html, image/svg+xml and text/latex where there is a graph, and the result itself. */
export async function resultBundle(result: Result): Promise<Bundle> {
  const stored = storable(result);
  const whole = { ...result, notices: stored.notices };
  const { html, svg } = await renderResult(whole, {});
  const text = resultText(whole);
  return {
    'text/plain': text,
    'text/html': withoutMath(html),
    ...(svg && { 'image/svg+xml': serialise(svg), 'text/latex': resultLatex(whole, svg, text) }),
    [RESULT_MIME]: stored,
  };
}

function storable(result: Result): Result {
  const { instance, ...rest } = result;
  const size = instance ? sizeOf(instance) : 0;
  if (size <= MOST_STORED_ATOMS) return result;
  const notice =
    `The instance is not stored in the notebook: its tuples hold ${size} atoms, and the limit is ${MOST_STORED_ATOMS}. ` +
    'Look at parts of it with expressions, or write it all with `%save instance.xml`.';
  return { ...rest, notices: [...rest.notices, notice] };
}

function sizeOf({ sigs, fields, witnesses, derived = [] }: Instance): number {
  const states = [...sigs, ...fields, ...witnesses, ...derived].flatMap((relation) => relation.values);
  return states.reduce((sum, tuples) => sum + tuples.length * (tuples[0]?.length ?? 0), 0);
}
