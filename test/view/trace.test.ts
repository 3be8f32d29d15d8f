import { describe, expect, test } from 'vitest';
import { makeResult, readResult, resultBundle, resultText } from '../../src/view/index.js';
import { valueHtml } from '../../src/view/output/html-tables.js';
import { chartOf } from '../../src/view/trace/chart.js';
import { stepTableOf } from '../../src/view/trace/step-table.js';
import { storyOf } from '../../src/view/trace/story.js';
import { fixture, traceOf } from '../explain/actions/support.js';

function resultOf(text: string, parts = {}) {
  const { command, scopes, instance, actions, transitions } = traceOf(text);
  return makeResult({ outcome: 'found', command, scopes, instance, actions, transitions, ...parts });
}

/** Each event as "lane: action", and each message as "lane -label-> lane", without the numbers of atoms that are alone. */
function chartLines(text: string) {
  const chart = chartOf(storyOf(resultOf(text))!);
  const lane = (step: number) => chart!.lanes[chart!.rows[step][0].lane].title;
  return (
    chart &&
    [
      ...chart.rows.flat().map((event) => `${chart.lanes[event.lane].title}: ${event.label}`),
      ...chart.messages.map(({ from, to, label }) => `${lane(from)} -${label}-> ${lane(to)}`),
    ].map((line) => line.replaceAll('$0', ''))
  );
}

const COMMIT = fixture(
  'twophase',
  'run { prepare[RM] ; hear[RM] ; commit ; learnCommit[RM] } for exactly 1 RM, exactly 1 Vote',
);

describe('the step table', () => {
  const lines = (result) => {
    const { columns, rows } = stepTableOf(storyOf(result)!, 100);
    const cell = ({ items, changed }) =>
      (changed ? '*' : '') + items.map((it) => (it.change === 'removed' ? '-' : '') + it.text).join(' ');
    return [
      columns.join(' | '),
      ...rows.map((row) => [row.title, row.actions.join(), ...row.cells.map(cell)].join(' | ')),
    ];
  };

  test('has a row for each state and the step that closes the loop, and a column for each owner', () => {
    expect(lines(resultOf(COMMIT))).toEqual([
      'RM$0.st | TM.phase | TM.heard | sent',
      '0 |  | Working | Init |  | ',
      '1 | prepare[RM$0] | *Prepared | Init |  | *Vote$0',
      '2 | hear[RM$0] | Prepared | Init | *RM$0 | Vote$0',
      '3 | commit | Prepared | *Commit | RM$0 | *Vote$0 DoCommit',
      '4 | learnCommit[RM$0] | *Committed | Commit | RM$0 | Vote$0 DoCommit',
      '4 | skip | Committed | Commit | RM$0 | Vote$0 DoCommit',
    ]);
  });

  test('follows ordered states, whatever the picture is projected over', () => {
    expect(lines(resultOf(fixture('river-ordered'), { theme: { project: [] } })).slice(0, 3)).toEqual([
      'near | far',
      'State$0 |  | Farmer Wolf Goat Cabbage | ',
      'State$1 | cross (t = Goat) | *Wolf Cabbage -Farmer -Goat | *Farmer Goat',
    ]);
  });

  test('needs no names, which an older result lacks', () => {
    const rows = lines({ ...resultOf(COMMIT), transitions: undefined, actions: undefined });
    expect([rows[2], rows[6]]).toEqual([
      '1 |  | *Prepared | Init |  | *Vote$0',
      '4 | stuttering | Committed | Commit | RM$0 | Vote$0 DoCommit',
    ]);
  });
});

describe('the sequence chart', () => {
  test('puts an action in the lane of the process that it changes', () => {
    expect(chartLines(COMMIT)).toEqual([
      'RM: prepare[RM]',
      'TM: hear[RM]',
      'TM: commit',
      'RM: learnCommit[RM]',
      'RM -Vote-> TM',
      'TM -DoCommit-> RM',
    ]);
  });

  test('follows a message from hop to hop', () => {
    const arrows = chartLines(
      fixture('ring', 'run { eventually some Leader } for exactly 3 Proc, 3 Id, 1 Msg'),
    )!.filter((it) => it.includes('->'));
    const hops = arrows.map((arrow) => /^(\S+) -Msg \(Id\$2\)-> (\S+)$/.exec(arrow)!.slice(1));
    expect(hops.map(([, to]) => to)).toEqual([hops[1][0], hops[2][0], hops[0][0]]);
  });

  test('draws an arrow from each member of a quorum', () => {
    const lines = chartLines(fixture('paxos'))!;
    expect(lines.filter((line) => /^Acceptor\S* -Promise.*-> System$/.test(line))).toHaveLength(2);
  });

  const PEERS = 'abstract sig P {} one sig Ann, Bob extends P {}';
  test.each([
    [
      'mailboxes',
      `abstract sig P { var box: set M } one sig Ann, Bob extends P {} one sig M {}
       pred post[p, q: P] { p != q and box' = box + q -> M } pred take[p: P] { some p.box and box' = box - p -> M }
       fact { no box and always (box' = box or some p, q: P | post[p, q] or take[p]) } run { post[Ann, Bob] ; take[Bob] }`,
      ['Ann: post[Ann, Bob]', 'Bob: take[Bob]', 'Ann -box: M-> Bob'],
    ],
    [
      'a shared network',
      `${PEERS} one sig M { src, dst: P } one sig Net { var wire: set M }
       pred post[m: M] { no wire and Net.wire' = m } pred take[m: M] { m in Net.wire and no wire' }
       fact { no wire and always (wire' = wire or some m: M | post[m] or take[m]) } run { M.src = Ann and M.dst = Bob and post[M] ; take[M] }`,
      ['Ann: post[M]', 'Bob: take[M]', 'Ann -M-> Bob'],
    ],
    [
      'a coordinator that only a guard names',
      `${PEERS} var sig Asked, Seen in P {} enum S { Open, Shut } one sig Boss { var is: S }
       pred ask[p: P] { Asked' = Asked + p and Seen' = Seen and is' = is }
       pred see[p: P] { Boss.is = Open and p in Asked and Seen' = Seen + p and Asked' = Asked and is' = is }
       pred shut { Boss.is' = Shut and Asked' = Asked and Seen' = Seen }
       fact { no Asked + Seen and always (shut or some p: P | ask[p] or see[p]) } run { ask[Ann] ; see[Ann] ; shut }`,
      ['Ann: ask[Ann]', 'Boss: see[Ann]', 'Boss: shut', 'Ann -Asked-> Boss'],
    ],
    [
      'a table of states',
      `${PEERS} enum S { Off, On } one sig Sys { var at: P -> one S }
       pred go[p: P] { Sys.at[p] = Off and (p = Ann or Sys.at[Ann] = On) and Sys.at' = Sys.at ++ p -> On }
       fact { Sys.at = P -> Off and always (at' = at or some p: P | go[p]) } run { go[Ann] ; go[Bob] }`,
      ['Ann: go[Ann]', 'Bob: go[Bob]', 'Ann -at: On-> Bob'],
    ],
  ])('finds the processes of a model with %s', (_, text, expected) => {
    expect(chartLines(text)).toEqual(expected);
  });

  test('is not offered where one thing acts', () => {
    expect(chartLines(fixture('statemachine', 'run { pay[Order] } for exactly 1 Order'))).toBeUndefined();
    expect(chartLines(fixture('river-ordered'))).toBeUndefined();
  });
});

describe('a saved output', () => {
  test('names each step, and the state that fails', async () => {
    const result = resultOf(COMMIT, { failsAt: 3 });
    expect(readResult(JSON.parse(JSON.stringify(result)))).toEqual({ result });
    expect(
      resultText(result)
        .match(/^(State \d|Action.*|The assertion.*)/gm)!
        .slice(0, 5),
    ).toEqual(['The assertion fails in state 3.', 'State 0', 'Action: prepare[RM$0]', 'State 1', 'Action: hear[RM$0]']);
    const bundle = await resultBundle(result);
    expect(bundle['image/svg+xml']).toMatch(
      /after prepare\[RM\$0\].*State 3: the assertion fails.*after commit.*then skip forever/s,
    );
    expect(bundle['text/html']).toMatch(/<img.*Step table.*3\s✗\sfails.*Sequence chart.*<img/s);
  });

  test.each([
    ['table', /<table.*Pictures of the states.*Sequence chart/s, 'State 0'],
    ['chart', /alt="A sequence chart.*Pictures of the states.*Step table/s, 'pw-chart'],
  ])('leads with the view %s where that was chosen', async (view, html, svg) => {
    const bundle = await resultBundle(resultOf(COMMIT, { theme: { view } }));
    expect(bundle['text/html']).toMatch(html);
    expect(bundle['image/svg+xml']).toContain(svg);
  });

  test('leads with the step table where the trace is long', async () => {
    const counter =
      "one sig C { var n: Int } pred up { C.n' = C.n.plus[1] } fact { C.n = 0 and always up } run {} for 16 steps";
    expect((await resultBundle(resultOf(counter)))['text/html']).toMatch(/<table.*Pictures of the states/s);
  });

  test('ignores steps that do not fit the trace', async () => {
    const result = resultOf(COMMIT);
    const steps = result.transitions!.steps.map((step) => ({
      ...step,
      uses: [{ relation: 'x', tuple: [], from: 99 }],
    }));
    for (const transitions of [{ steps: steps.slice(1) }, { steps }, { steps, over: 'RM' }])
      expect((await resultBundle({ ...result, transitions, failsAt: 99 }))['text/html']).toContain('Step table');
  });
});

test('a value is a table, in which text stays text', () => {
  expect(
    valueHtml([
      ['A$0', '"<b>"'],
      ['A$1', '3'],
    ]),
  ).toMatch(/<tr><td[^>]*>A\$0<\/td><td[^>]*>&quot;&lt;b&gt;&quot;<.*>3<.*2 tuples/);
  expect(valueHtml([])).toBeUndefined();
});
