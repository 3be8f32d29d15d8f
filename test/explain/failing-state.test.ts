import { expect, it } from 'vitest';
import { failingState } from '../../src/explain/walk/failing-state.js';
import { outcomeOf } from './support.js';

// Red holds in states 0 and 1, Amber in 2, and Green from 3 on.
const LIGHTS = `enum Colour { Red, Amber, Green }
one sig Light { var is: Colour }
pred red { Light.is = Red }
pred amber { Light.is = Amber }
pred green { Light.is = Green }
fact { red ; red ; amber ; always green }`;

it.each([
  ['green', 0],
  ['always red', 2],
  ['not eventually green', 3],
  ['always (amber implies after red)', 3],
  ['always (amber implies always amber)', 3],
  ["always Light.is' = Light.is", 1],
  ['always (green implies before green)', 3],
  ['(always eventually green) implies always not amber', 2],
  ['all c: Colour - Red - Amber | always Light.is != c', 3],
  ['(always red) or (always not green)', 3],
  ['red until green', 2],
  ['(always eventually red) and always red', 2],
  ['eventually (red and green)', undefined],
  ['always (amber implies eventually red)', undefined],
  ['eventually always red', undefined],
  ['(red or amber or green) until (red and green)', undefined],
])('`%s` fails in state %s', (assertion, state) => {
  const { command, instance } = outcomeOf(`${LIGHTS}\ncheck { ${assertion} }`)!;
  expect(failingState(command, instance!)).toBe(state);
});

it.each([`${LIGHTS}\nrun { eventually green }`, 'sig A {} check { no A }'])('no state fails in %s', (text) => {
  const { command, instance } = outcomeOf(text)!;
  expect(failingState(command, instance!)).toBeUndefined();
});
