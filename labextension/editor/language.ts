// Alloy for CodeMirror. The editor restarts at any line of half-typed text, which the real lexer is not made for.
import { LanguageSupport, StreamLanguage, type IndentContext, type StringStream } from '@codemirror/language';
import { EditorState, Prec } from '@codemirror/state';
import { tags } from '@lezer/highlight';
import { KEYWORDS } from '../../src/syntax/token.js';

export const ALLOY_MIME_TYPE = 'text/x-alloy';

const RESERVED: ReadonlySet<string> = new Set(KEYWORDS);
const BUILTINS = new Set(['Int', 'String', 'univ', 'iden', 'none', 'this']);
const DECLARERS = new Set(['sig', 'enum', 'pred', 'fun', 'fact', 'assert', 'module']);
/** A line that ends in one of these goes on in the next, one step further in. */
const CONTINUERS = new Set(['|', 'implies', '=>', 'else', 'iff', '<=>', '=']);

const NAME = /^[\p{L}_$][\p{L}\p{M}\p{N}_$"]*(?:\/[\p{L}_$][\p{L}\p{M}\p{N}_$"]*)*/u;
const NUMBER = /^(?:0x[\da-f_]+|0b[01_]+|\d+)/i;
const STRING = /^"(?:[^"\\]|\\.)*"?/;
const OPERATOR = /^(?:<=>|=>|[<>!]=|=<|->|<:|:>|&&|\|\||[-+&=<>!#~^*'‘’@;])/;

interface Bracket {
  /** The indentation of the line that opened it. */
  readonly indent: number;
  readonly holdsFields: boolean;
  readonly outer?: Bracket;
}

interface State {
  inComment: boolean;
  /** The last token that was no comment. */
  previous: string;
  /** Set from `sig` or `enum` to the brace that opens its body. */
  header?: 'sig' | 'enum';
  /** The next name is being declared. */
  declaring: boolean;
  bracket?: Bracket;
  /** The indentation of the line of `previous`. */
  indent: number;
}

function token(stream: StringStream, state: State): string | null {
  if (state.inComment || stream.match('/*')) {
    state.inComment = !stream.match(/^.*?\*\//);
    if (state.inComment) stream.skipToEnd();
    return 'comment';
  }
  if (stream.eatSpace()) return null;
  if (stream.match(/^(?:\/\/|--).*/)) return 'comment';

  const style = classify(stream, state);
  state.previous = stream.current();
  state.indent = stream.indentation();
  state.declaring =
    DECLARERS.has(state.previous) ||
    state.previous === '%%module' ||
    style === 'receiver' ||
    (state.declaring && (state.previous === ',' || state.previous === '.')) ||
    (style === 'declared' && state.header === 'sig');
  return style;
}

function classify(stream: StringStream, state: State): string | null {
  const startsLine = stream.string.slice(0, stream.pos).trim() === '';
  if (startsLine && stream.match(/^%%?[a-z]*/i)) return 'meta';
  if (stream.match(NAME)) return classifyWord(stream, state);
  if (stream.match(NUMBER)) return 'number';
  if (stream.match(STRING)) return 'string';
  if (stream.match(OPERATOR)) return 'operator';
  if (stream.match(/^[{[(]/)) {
    const opensBody = stream.current() === '{' && state.header !== undefined;
    state.bracket = { indent: stream.indentation(), holdsFields: opensBody, outer: state.bracket };
    state.header = undefined;
    return 'bracket';
  }
  if (stream.match(/^[}\])]/)) {
    state.bracket = state.bracket?.outer;
    return 'bracket';
  }
  stream.next();
  return null;
}

function classifyWord(stream: StringStream, state: State): string {
  const word = stream.current();
  if (BUILTINS.has(word)) return 'builtin';
  if (RESERVED.has(word)) {
    if (word === 'sig' || word === 'enum') state.header = word;
    return 'keyword';
  }
  // In `pred A.inv`, the name comes after the receiver.
  if (state.declaring) return stream.peek() === '.' ? 'receiver' : 'declared';
  if (word.includes('$')) return 'atom';
  const leadsItem = ['{', ',', 'var', 'disj', 'private'].includes(state.previous);
  return state.bracket?.holdsFields && leadsItem ? 'propertyName' : 'variableName';
}

function indent(state: State, textAfter: string, context: IndentContext): number | null {
  if (state.inComment) return null;
  if (/^\s*[}\])]/.test(textAfter)) return state.bracket?.indent ?? 0;
  if (CONTINUERS.has(state.previous)) return state.indent + context.unit;
  return state.bracket ? state.bracket.indent + context.unit : 0;
}

export const alloyLanguage = StreamLanguage.define<State>({
  name: 'alloy',
  startState: () => ({ inComment: false, previous: '', declaring: false, indent: 0 }),
  token,
  indent,
  tokenTable: {
    receiver: tags.variableName,
    declared: tags.definition(tags.variableName),
    builtin: tags.standard(tags.variableName),
  },
  languageData: {
    commentTokens: { line: '//', block: { open: '/*', close: '*/' } },
    // No single quote: it is the prime.
    closeBrackets: { brackets: ['(', '[', '{', '"'] },
    indentOnInput: /^\s*[}\])]$/,
    wordChars: '$',
  },
});

/** Alloy has two line comments. Toggling takes off the one that the line has. */
const dashComments = EditorState.languageData.of((state, position) => {
  const dashed = state.doc.lineAt(position).text.trimStart().startsWith('--');
  return dashed && alloyLanguage.isActiveAt(state, position, 1) ? [{ commentTokens: { line: '--' } }] : [];
});

export function alloy(): LanguageSupport {
  return new LanguageSupport(alloyLanguage, Prec.high(dashComments));
}
