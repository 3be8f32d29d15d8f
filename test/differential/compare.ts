// Asks Pewter and the Analyzer about one model.
import { readFileSync, writeFileSync } from 'node:fs';
import type { Engine } from '../../src/engine/contract.js';
import type { EngineOptions } from '../../src/engine/options.js';
import type { CheckedSource } from '../../src/model/api.js';
import type { Reference, Solved } from '../reference/reference.js';
import { departure, extension, misreading, withCountsRespelt } from './departures.js';
import { answerOf, checkFile } from './pewter.js';

export interface Finding {
  readonly about: 'model' | 'command' | 'count';
  readonly kind: 'agreed' | 'departure' | 'skipped' | 'DISAGREED';
  /** The row of the totals; two disagreements with the same one are taken for the same fault. */
  readonly what: string;
  readonly detail?: string;
}

export interface Tools {
  readonly engine: Engine;
  readonly reference: Reference;
  readonly options: Partial<EngineOptions>;
  /** The Analyzer is not asked what takes Pewter longer, since a time-out costs it a restart. */
  readonly seconds?: number;
}

const MOST_COUNTED = 30;
const MOST_LISTED_BY_ANALYZER = 100;
const MOST_LISTED_ON_DOUBT = 5000;

/** Writes the text to the file. `choose` picks the commands to run, given their offsets in the text. */
export async function compare(
  tools: Tools,
  file: string,
  text: string,
  choose = (offsets: number[]): number[] => [...offsets.keys()],
): Promise<Finding[]> {
  const one = (kind: Finding['kind'], what: string, detail?: string): Finding[] => [
    { about: 'model', kind, what, detail },
  ];
  const misread = misreading(file, text);
  if (misread) return one('departure', misread);
  writeFileSync(file, text);
  let checked: CheckedSource;
  try {
    checked = checkFile(file);
  } catch (error) {
    return one('DISAGREED', 'Pewter crashes', (error as Error).stack);
  }
  const theirs = await tools.reference.parse(file);
  if (theirs.timeout) return one('skipped', 'too slow');
  if (!theirs.commands) {
    if (!checked.model) return one('agreed', 'refused');
    const reason = extension(checked, theirs);
    return reason
      ? one('departure', reason)
      : one('DISAGREED', `only the Analyzer refuses: ${gist(theirs.message)}`, theirs.message);
  }
  if (!checked.model) {
    const [{ code, message }] = checked.diagnostics;
    return one('DISAGREED', `only Pewter refuses: ${code}`, message);
  }
  if (checked.commands.length !== theirs.commands.length) return one('DISAGREED', 'the number of commands');
  const findings = one('agreed', 'accepted');
  for (const index of choose(checked.commands.map(({ span }) => span.start))) {
    findings.push(...(await compareCommand(tools, file, checked, index)));
  }
  return findings;
}

async function compareCommand(tools: Tools, file: string, checked: CheckedSource, index: number): Promise<Finding[]> {
  const { engine, reference, options, seconds = 0.2 } = tools;
  const ours = answerOf(engine, checked, index, { options, seconds, countUpTo: MOST_COUNTED });
  const found = (kind: Finding['kind'], what: string, theirs?: Solved): Finding => {
    const detail = `command ${index}: Pewter ${JSON.stringify(ours)}, the Analyzer ${JSON.stringify(theirs)}`;
    return { about: 'command', kind, what, detail };
  };
  if (ours.error === 'crash') return [found('DISAGREED', `Pewter crashes: ${gist(ours.message)}`)];
  if (ours.timeout) return [found('skipped', 'too slow')];
  const theirs = await reference.survey(file, index, ours.count ? MOST_LISTED_BY_ANALYZER : 0);
  if (theirs.timeout) return [found('skipped', 'too slow for the Analyzer')];
  const fault = faultOf(ours, theirs);
  if (fault) {
    let reason = departure(checked.model!, checked.commands[index].command!, ours, theirs);
    if (!ours.error) reason ??= await secondOpinion(reference, file, checked, index, ours);
    return [reason ? found('departure', reason) : found('DISAGREED', fault, theirs)];
  }
  if (ours.error) return [found('agreed', 'refused')];
  const verdict = ours.states ? 'a trace, of the same length' : ours.satisfiable ? 'an instance' : 'no instance';
  const counted: Finding[] = theirs.count ? [{ about: 'count', kind: 'agreed', what: 'up to renaming' }] : [];
  return [found('agreed', verdict), ...counted];
}

function faultOf(ours: Solved, theirs: Solved): string | undefined {
  if (ours.error) return theirs.error ? undefined : `only Pewter refuses: ${ours.error}`;
  if (theirs.error) return `only the Analyzer refuses: ${gist(theirs.message)}`;
  if (ours.satisfiable !== theirs.satisfiable)
    return `only ${ours.satisfiable ? 'Pewter' : 'the Analyzer'} finds an instance`;
  if (ours.states !== theirs.states) return 'the length of the trace';
  return theirs.count && theirs.count !== ours.count ? 'the count' : undefined;
}

/** Asks the Analyzer the same question in other ways. Where it then agrees with Pewter, it contradicts itself. */
async function secondOpinion(
  reference: Reference,
  file: string,
  { model, commands }: CheckedSource,
  index: number,
  ours: Solved,
): Promise<string | undefined> {
  const ask = (symmetry?: number): Promise<Solved> =>
    reference.survey(file, index, ours.count ? MOST_LISTED_ON_DOUBT : 0, symmetry);
  const agrees = (theirs: Solved): boolean => !faultOf(ours, theirs) && (!ours.count || theirs.count === ours.count);
  if (agrees(await ask(0))) return "the Analyzer's symmetry breaking loses instances";
  const text = readFileSync(file, 'utf8');
  const respelt = withCountsRespelt(model!, commands[index].command!, text);
  if (!respelt) return undefined;
  const load = async (version: string): Promise<unknown> => {
    writeFileSync(file, version);
    return (await reference.parse(file)).commands;
  };
  const theirs = (await load(respelt)) ? await ask() : undefined;
  await load(text);
  // Its wrong count can make a formula false before it meets a quantifier over sets, which it now refuses.
  const misread = theirs && (agrees(theirs) || theirs.message?.includes('higher-order'));
  return misread ? 'the Analyzer takes # of a number for the number' : undefined;
}

/** The start of a message, without the names and numbers in it. */
function gist(message = ''): string {
  return message
    .split('\n')[0]
    .replace(/"[^"]*"|\S*[\d/]\S*/g, '_')
    .slice(0, 50);
}
