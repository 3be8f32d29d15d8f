// Asks Pewter and the Analyzer about one model.
import { writeFileSync } from 'node:fs';
import type { Engine } from '../../src/engine/contract.js';
import type { EngineOptions } from '../../src/engine/options.js';
import type { CheckedSource } from '../../src/model/api.js';
import type { Reference } from '../reference/reference.js';
import { departure, extension, misreading } from './departures.js';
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
}

const PEWTER_SECONDS = 1;
/** The Analyzer is not asked what takes Pewter longer, since a time-out costs it a restart. */
const WORTH_ASKING_MS = 300;
const MOST_COUNTED = 30;
const MOST_LISTED_BY_ANALYZER = 100;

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
  const { engine, reference, options } = tools;
  const ours = answerOf(engine, checked, index, { options, seconds: PEWTER_SECONDS, countUpTo: MOST_COUNTED });
  const finding = (
    kind: Finding['kind'],
    what: string,
    theirs?: object,
    about: Finding['about'] = 'command',
  ): Finding => {
    const detail = `command ${index}: Pewter ${JSON.stringify(ours)}, the Analyzer ${JSON.stringify(theirs)}`;
    return { about, kind, what, detail };
  };
  if (ours.error === 'crash') return [finding('DISAGREED', `Pewter crashes: ${gist(ours.message)}`)];
  if (ours.timeout || (ours.ms ?? 0) > WORTH_ASKING_MS) return [finding('skipped', 'too slow')];
  const theirs = await reference.survey(file, index, ours.count ? MOST_LISTED_BY_ANALYZER : 0);
  if (theirs.timeout) return [finding('skipped', 'too slow for the Analyzer')];
  if (ours.error && theirs.error) return [finding('agreed', 'refused')];
  let fault: string | undefined;
  if (ours.error) fault = `only Pewter refuses: ${ours.error}`;
  else if (theirs.error) fault = `only the Analyzer refuses: ${gist(theirs.message)}`;
  else if (ours.satisfiable !== theirs.satisfiable)
    fault = `only ${ours.satisfiable ? 'Pewter' : 'the Analyzer'} finds an instance`;
  else if (ours.states !== theirs.states) fault = 'the length of the trace';
  if (fault) {
    const reason = !ours.error && departure(checked.model!, checked.commands[index].command, theirs);
    return [reason ? finding('departure', reason) : finding('DISAGREED', fault, theirs)];
  }
  const verdict = ours.states ? 'a trace, of the same length' : ours.satisfiable ? 'an instance' : 'no instance';
  const findings = [finding('agreed', verdict)];
  if (theirs.count)
    findings.push(finding(theirs.count === ours.count ? 'agreed' : 'DISAGREED', 'the count', theirs, 'count'));
  return findings;
}

/** The start of a message, without the names and numbers in it. */
function gist(message = ''): string {
  return message
    .split('\n')[0]
    .replace(/"[^"]*"|\S*[\d/]\S*/g, '_')
    .slice(0, 50);
}
