// `pewter run` for a person to read.
import { renderDiagnostic } from '../../syntax/excerpt.js';
import { explanationText, makeResult, resultText, storeExplanation, type Outcome } from '../../view/index.js';
import { EXIT } from '../command.js';
import { harmless, oneLine, paint } from '../terminal.js';
import { statusOf, type Answer, type Reporter, type Settings } from './reporter.js';
import { transcript } from './transcript.js';

export function textReporter(file: string, settings: Settings, print: (line: string) => void): Reporter {
  const { colour } = settings;
  const paragraph = (text: string): void => print(`${text}\n`);
  const diagnostic: Reporter['diagnostic'] = (it) => paragraph(renderDiagnostic(it, { color: colour }));
  return {
    diagnostic,
    answer(answer) {
      print(paint('faint', oneLine(`${file}::${answer.anonymous ? answer.index : answer.label}`), colour));
      if (answer.error) diagnostic(answer.error);
      else paragraph(answerText(answer, settings));
    },
    explanation: (explanation) => paragraph(harmless(explanationText(storeExplanation(explanation)))),
    exercise: ({ name, verdict, message }) => paragraph(oneLine(`${name}: ${verdict}. ${message}`)),
    transcript: (notebook) => transcript(notebook, colour, paragraph),
    fault: (message) => paragraph(`${paint('bad', 'error', colour)}: ${oneLine(file)}: ${harmless(message)}`),
  };
}

function answerText(answer: Answer, settings: Settings): string {
  const { kind, label, anonymous, expect, satisfiable, scopes, covered, instance } = answer;
  const outcome: Outcome = satisfiable === undefined ? 'timeout' : satisfiable ? 'found' : 'none';
  const result = makeResult({ outcome, command: { kind, label, anonymous, expect }, scopes, covered, instance });
  const [verdict, ...rest] = harmless(resultText(result)).trimEnd().split('\n');
  const style = answer.timeout ? 'doubtful' : statusOf(answer) === EXIT.ok ? 'good' : 'bad';
  return [paint(style, verdict, settings.colour), ...rest, ...countText(answer, settings)].join('\n');
}

function countText({ count, timeout, satisfiable, kind }: Answer, settings: Settings): string[] {
  if (timeout && satisfiable) return ['The count ran out of time.'];
  if (count === undefined) return [];
  const noun = `${kind === 'run' ? 'instance' : 'counterexample'}${(count ?? settings.count) === 1 ? '' : 's'}`;
  return [`${count ?? `More than ${settings.count}`} ${noun}, up to renaming of atoms.`];
}
