import { expect, it } from 'vitest';
import { parse } from '../../src/syntax/parser.js';
import { generateModel } from '../random/generator.js';
import { shrink } from './shrink.js';

it('shrinks a model to the part that matters', async () => {
  const model = `${generateModel(1, { commands: 3 })}fact { all x: A | some x and (no x or x in x.^(f + ~g)) }`;
  const fails = async (text: string) => /x\.\^/.test(text) && parse({ name: 'x.als', text }).diagnostics.length === 0;
  expect((await shrink(model, fails)).replace(/\s+/g, ' ')).toMatch(/^fact \{ x\.\^\w \} $/);
});
