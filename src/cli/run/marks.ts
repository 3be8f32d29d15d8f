// A folder of submissions for a person to read: a line for each exercise or command, in columns that tabs divide.
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { positionAt } from '../../syntax/source.js';
import { spreadsheetCell } from '../../util/spreadsheet.js';
import { EXIT } from '../command.js';
import { oneLine, paint } from '../terminal.js';
import { hasTimedOut, statusOf, type Reporter } from './reporter.js';

export function marksReporter(file: string, colour: boolean, print: (line: string) => void): Reporter {
  const row = (name: string, verdict: string, reference: string, message: string): void => {
    const mark = paint(verdict === 'right' || verdict === 'met' ? 'good' : 'bad', verdict, colour);
    const cell = (text: string): string => spreadsheetCell(oneLine(text));
    print([cell(file), cell(name), mark, reference, cell(message.split('\n')[0])].join('\t'));
  };
  const placed = ({ message, span: { source, start } }: Diagnostic): string =>
    `${source.name === file ? '' : `${source.name}, `}line ${positionAt(source, start).line}: ${message}`;
  return {
    diagnostic: (diagnostic) => diagnostic.severity === 'error' && row('-', 'error', '-', placed(diagnostic)),
    answer(answer) {
      const { label, kind, outcome } = answer;
      if (outcome.kind === 'refused') return row(label, 'error', '-', placed(outcome.diagnostic));
      if (outcome.kind !== 'verdict' || hasTimedOut(answer)) return row(label, 'timeout', '-', 'The time ran out.');
      const { satisfiable } = outcome;
      const found = `${satisfiable ? 'Found an' : 'Found no'} instance.`;
      const message = kind === 'run' ? found : `Found ${satisfiable ? 'a' : 'no'} counterexample.`;
      row(label, statusOf(answer) === EXIT.ok ? 'met' : 'unmet', '-', message);
    },
    explanation() {},
    exercise: ({ name, verdict, reference, message }) => row(name, verdict, reference, message),
    fault: (message) => row('-', 'error', '-', message),
  };
}
