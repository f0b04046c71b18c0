import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { bracketMatching, HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { ModelProblem } from '#shared/estimation/runs/describe-model';

export interface CodeEditor {
  mark(problem: ModelProblem | null): void;
  goTo(line: number): void;
  destroy(): void;
}

const COLOURS = HighlightStyle.define([
  { tag: tags.definition(tags.propertyName), color: 'var(--accent)' },
  { tag: tags.comment, color: 'var(--muted)' },
  { tag: tags.string, color: 'var(--good)' },
]);

const THEME = EditorView.theme({
  '&': { height: '100%', fontSize: '12.5px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.55' },
  '.cm-content': { caretColor: 'var(--ink)' },
  '.cm-gutters': { background: 'var(--panel)', color: 'var(--muted)', border: 'none' },
  '.cm-lintRange-error': {
    background: 'var(--danger-wash)',
    textDecoration: 'underline wavy var(--danger)',
  },
  '.cm-tooltip': { background: 'var(--panel)', border: '1px solid var(--line)' },
});

export function createEditor(
  element: HTMLElement,
  text: string,
  onchange: (text: string) => void,
): CodeEditor {
  // In a shadow root CodeMirror needs no <style> element, which the page's policy forbids.
  const root = element.shadowRoot ?? element.attachShadow({ mode: 'open' });
  const view = new EditorView({
    doc: text,
    root,
    parent: root,
    extensions: [
      lineNumbers(),
      history(),
      bracketMatching(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      yaml(),
      syntaxHighlighting(COLOURS),
      THEME,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'Model file', tabindex: '0' }),
      EditorView.updateListener.of(
        ({ docChanged, state }) => docChanged && onchange(state.doc.toString()),
      ),
    ],
  });
  const lineAt = (number: number): { from: number; to: number } => {
    const { from, to, text: content } = view.state.doc.line(Math.min(number, view.state.doc.lines));
    return { from: to - content.trimStart().length || from, to };
  };
  return {
    mark(problem) {
      const marks = problem?.line
        ? [{ ...lineAt(problem.line), severity: 'error' as const, message: problem.message }]
        : [];
      view.dispatch(setDiagnostics(view.state, marks));
    },
    goTo(line) {
      view.dispatch({ selection: { anchor: lineAt(line).from }, scrollIntoView: true });
      view.focus();
    },
    destroy: () => view.destroy(),
  };
}
