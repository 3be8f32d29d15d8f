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
    ['grid Room by keys busy', { sigs: { Room: { gridBy: ['Room.keys', 'Room.busy'] } } }],
    ['grid Room busy off', { sigs: { Room: { gridBy: [] } }, relations: { 'Room.busy': { grid: false } } }],
    [
      'group rivals; reduce busy off',
      { relations: { rivals: { group: true, show: true }, 'Room.busy': { reduce: false } } },
    ],
    ['grid busy; edge busy', { relations: { 'Room.busy': { attribute: false } } }],
    [
      'both busy; direction busy left',
      { relations: { 'Room.busy': { attribute: true, arrows: true, direction: 'left' } } },
    ],
    [
      'emoji Guest 🧳; label Guest by keys; number Guest off',
      { sigs: { Guest: { emoji: '🧳', labelBy: 'Guest.keys', numbered: false } } },
    ],
    ['automatic grids groups off; view table', { automatic: { grids: false, groups: false }, view: 'table' }],
    [
      'defaults analyzer; hide witnesses; mention Busy',
      { defaults: 'analyzer', witnesses: false, sigs: { Busy: { inAttributes: true } } },
    ],
    [
      'hide ( Room - (Busy + Time) ) Busy',
      { sigs: { Busy: { show: false } }, relations: { '(Room - (Busy + Time))': { members: false } } },
    ],
    [
      'show ({ r: Room | r.s = ");" }); hide atoms-of Busy',
      { sigs: { Busy: { members: false } }, relations: { '({ r: Room | r.s = ");" })': { show: true } } },
    ],
    ['label Room$0 "Suite"', { relations: { '(Room$0)': { label: 'Suite' } } }],
  ])('%s', (words, theme) => {
    expect(apply(words)).toStrictEqual(theme);
    expect(apply(themeWords(apply(words)).join('\n'))).toStrictEqual(theme);
  });

  test.each([
    ['paint Room', 'paint', /no instruction `paint`/],
    ['hide Room Rom', 'Rom', /no signature or relation `Rom`.*Room/],
    ['hide', 'hide', /needs the name/],
    ['colour Room mauve', 'mauve', /The colours are blue/],
    ['node keys', 'keys', /no signature `keys`/],
    ['hide (Room - (Busy)', '(Room', /never closed/, 1],
    ['hide Room-Busy', 'Room-Busy', /must be in parentheses/],
    ['grid Room', 'Room', /grid Room by ROW COLUMN/],
    ['direction busy sideways', 'sideways', /one of down/],
    ['project (Room)', '(Room)', /no signature/],
    ['shape Room star', 'star', /one of box/],
    ['label Room "open', '"', /never closed/],
    ['project Int', 'Int', /cannot be projected/],
  ])('refuses %s', (words, place, message, length = place.length) => {
    const start = words.lastIndexOf(place);
    expect(() => apply(words)).toThrow(
      expect.objectContaining({ start, end: start + length, message: expect.stringMatching(message) }),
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

  test('are read, with what was not imported', async () => {
    const { theme, omissions } = await readAnalyzerTheme(THM, TARGETS);
    expect(theme).toStrictEqual({
      defaults: 'analyzer',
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
    expect(omissions).toEqual([
      'Not imported: palettes.',
      'Drawn as the nearest shape that Pewter has: `Dbl Circle`.',
      'Not in this model, and so ignored: `Gone`.',
    ]);
    expect(apply(themeWords(theme).join('\n'))).toEqual(theme);
  });

  test.each(['', THM.slice(0, 200), '<alloy><instance/></alloy>'])(
    'are refused where they are not themes',
    async (text) => {
      await expect(readAnalyzerTheme(text, TARGETS)).rejects.toThrow(ThemeError);
    },
  );
});
