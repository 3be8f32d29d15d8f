import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { EditorView, keymap } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { alloy } from '../../editor/language.js';

interface EditorEvents {
  change(source: string): void;
  run(): void;
}

/** The classes of the page's own listings. */
const STYLE = HighlightStyle.define([
  { tag: tags.keyword, class: 'keyword' },
  { tag: tags.comment, class: 'comment' },
  { tag: [tags.literal, tags.standard(tags.variableName)], class: 'literal' },
  { tag: tags.meta, class: 'magic' },
  { tag: tags.definition(tags.variableName), class: 'declared' },
]);

export function createEditor(source: string, events: EditorEvents): EditorView {
  const run = (): boolean => {
    events.run();
    return true;
  };
  return new EditorView({
    doc: source,
    extensions: [
      keymap.of([{ key: 'Shift-Enter', run }, { key: 'Mod-Enter', run }, ...defaultKeymap, ...historyKeymap]),
      history(),
      EditorView.lineWrapping,
      alloy(),
      indentOnInput(),
      bracketMatching(),
      syntaxHighlighting(STYLE),
      EditorView.editorAttributes.of({ class: 'code' }),
      EditorView.contentAttributes.of({ 'aria-label': 'Alloy code' }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && events.change(state.doc.toString())),
    ],
  });
}
