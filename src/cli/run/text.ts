// `pewter run` for a person to read.
import { renderDiagnostic } from '../../syntax/excerpt.js';
import { explanationText, resultText, storeExplanation, type Result } from '../../view/index.js';
import { EXIT } from '../command.js';
import { harmless, oneLine, paint } from '../terminal.js';
import { hasTimedOut, statusOf, type Answer, type Reporter, type Settings } from './reporter.js';
import { transcript } from './transcript.js';

export function textReporter(file: string, settings: Settings, print: (line: string) => void): Reporter {
  const { colour } = settings;
  const paragraph = (text: string): void => print(`${text}\n`);
  let isTranscript = false;
  const say = (text: string): void => void (isTranscript || paragraph(text));
  const diagnostic: Reporter['diagnostic'] = (it) => say(renderDiagnostic(it, { color: colour }));
  return {
    reads: 'verdict',
    diagnostic,
    answer(answer) {
      const { outcome, index, label, task, result } = answer;
      if (isTranscript) return;
      print(paint('faint', oneLine(`${file}::${task?.command.anonymous ? index : label}`), colour));
      if (outcome.kind === 'refused') diagnostic(outcome.diagnostic);
      else if (result) paragraph(answerText(answer, result, settings));
    },
    explanation: (explanation) => say(harmless(explanationText(storeExplanation(explanation)))),
    exercise: ({ name, verdict, message }) => say(oneLine(`${name}: ${verdict}. ${message}`)),
    transcript(notebook) {
      isTranscript = true;
      return transcript(notebook, colour, paragraph);
    },
    fault: (message) => say(`${paint('bad', 'error', colour)}: ${oneLine(file)}: ${harmless(message)}`),
  };
}

function answerText(answer: Answer, result: Result, settings: Settings): string {
  const text = resultText({ ...result, explanations: [] });
  const [verdict, ...rest] = harmless(text).trimEnd().split('\n');
  const style = hasTimedOut(answer) ? 'doubtful' : statusOf(answer) === EXIT.ok ? 'good' : 'bad';
  return [paint(style, verdict, settings.colour), ...rest, ...countText(answer, settings)].join('\n');
}

function countText(answer: Answer, settings: Settings): string[] {
  const { outcome, kind } = answer;
  if (outcome.kind !== 'verdict') return [];
  if (hasTimedOut(answer)) return ['The count ran out of time.'];
  const { count } = outcome;
  if (count === undefined) return [];
  const noun = `${kind === 'run' ? 'instance' : 'counterexample'}${(count ?? settings.count) === 1 ? '' : 's'}`;
  return [`${count ?? `More than ${settings.count}`} ${noun}, up to renaming of atoms.`];
}
