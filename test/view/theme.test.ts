import { describe, expect, test } from 'vitest';
import { applyThemeWords, readAnalyzerTheme, ThemeError, themeWords } from '../../src/view/index.js';

const TARGETS = {
  sigs: ['Time', 'Room', 'Guest', 'Busy', 'lib/Key'],
  relations: ['Room.keys', 'Guest.keys', 'Room.busy', 'rivals'],
};
const apply = (words: string) => applyThemeWords({}, words, TARGETS);

describe('the words of a theme', () => {
  test.each([
    ['hide Room, Key', { sigs: { Room: { show: false }, 'lib/Key': { show: false } } }],
    ['attribute keys', { relations: { 'Room.keys': { attribute: true }, 'Guest.keys': { attribute: true } } }],
    ['label Room.keys "a; \\"b\\"" -- why', { relations: { 'Room.keys': { label: 'a; "b"' } } }],
    ['label Room “Suite”', { sigs: { Room: { label: 'Suite' } } }],
    ['color Room Grey; shape this/Room house', { sigs: { Room: { colour: 'gray', shape: 'house' } } }],
    ['colour $x #F0a', { relations: { $x: { colour: '#ff00aa' } } }],
    [
      'hide unconnected Guest\nshow rivals',
      { sigs: { Guest: { hideUnconnected: true } }, relations: { rivals: { show: true } } },
    ],
    ['hide Time/next', { relations: { 'Time/next': { show: false } } }],
    [
      'project Time Room; layout force; direction right',
      { project: ['Time', 'Room'], layout: 'force', direction: 'right' },
    ],
    ['project none', { project: [] }],
    ['project Time; project auto; hide Room; reset Room', {}],
    ['hide Room; layout tables; reset', {}],
  ])('%s', (words, theme) => {
    expect(apply(words)).toStrictEqual(theme);
    expect(apply(themeWords(apply(words)).join('\n'))).toStrictEqual(theme);
  });

  test.each([
    ['paint Room', 'paint', /no instruction `paint`/],
    ['hide Room Rom', 'Rom', /no signature or relation `Rom`.*Room/],
    ['hide', 'hide', /needs the name/],
    ['colour Room mauve', 'mauve', /The colours are blue/],
    ['shape keys box', 'keys', /no signature `keys`/],
    ['shape Room star', 'star', /one of box/],
    ['label Room "open', '"', /never closed/],
    ['project Int', 'Int', /cannot be projected/],
  ])('refuses %s', (words, place, message) => {
    const start = words.lastIndexOf(place);
    expect(() => apply(words)).toThrow(
      expect.objectContaining({ start, end: start + place.length, message: expect.stringMatching(message) }),
    );
  });
});

describe("the Analyzer's themes", () => {
  const THM = `<?xml version="1.0"?>
    <alloy><view nodetheme="Martha">
      <projection> <type name="Time"/> <type name="Gone"/> </projection>
      <defaultnode/><defaultedge/>
      <node shape="Dbl Circle" color="Red" label="R" hideunconnected="yes"> <type name="this/Room"/> </node>
      <node visible="no"> <type name="lib/Key"/> <type name="Gone"/> </node>
      <node color="Green"> <set name="busy" type="Room"/> </node>
      <node showlabel="no"> <set name="Busy" type="Room"/> </node>
      <edge visible="no" attribute="yes"> <relation name="keys"> <type name="Room"/> <type name="lib/Key"/> </relation> </edge>
      <edge visible="no"> <relation name="keys"> <type name="Guest"/> <type name="lib/Key"/> </relation> </edge>
      <edge color="Blue"> <relation name="$rivals"> <type name="Guest"/> <type name="Guest"/> </relation> </edge>
    </view></alloy>`;

  test('are read, less what the model lacks', async () => {
    expect(await readAnalyzerTheme(THM, TARGETS)).toStrictEqual({
      project: ['Time'],
      sigs: {
        Room: { shape: 'ellipse', colour: 'red', label: 'R', hideUnconnected: true },
        'lib/Key': { show: false },
        Busy: { show: false },
      },
      relations: {
        'Room.busy': { colour: 'green' },
        'Room.keys': { attribute: true },
        'Guest.keys': { show: false },
        rivals: { show: true, colour: 'blue' },
      },
    });
  });

  test.each(['', THM.slice(0, 200), '<alloy><instance/></alloy>'])(
    'are refused where they are not themes',
    async (text) => {
      await expect(readAnalyzerTheme(text, TARGETS)).rejects.toThrow(ThemeError);
    },
  );
});
