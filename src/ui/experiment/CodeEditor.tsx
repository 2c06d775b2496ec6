import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { HighlightStyle, StreamLanguage, bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { octave } from "@codemirror/legacy-modes/mode/octave";
import { setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { Annotation, Compartment, type Text } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { useEffect, useRef } from "react";
import type { TextMistake } from "../../model/parameter";
import { useLatest } from "../common/hooks";

export interface EditorProps {
  label: string;
  text: string;
  isProgram?: boolean;
  mistake?: TextMistake;
  /** Remarks to show after lines, which count from 0. */
  notes: { line: number; text: string }[];
  onChange(text: string): void;
  /** The user has left the editor, or pressed Ctrl+Enter. */
  onDone(): void;
}

const language = StreamLanguage.define({
  token(stream) {
    if (stream.match(/^[#%].*/)) return "comment";
    if (stream.match(/^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/i)) return "number";
    if (stream.match(/^(in|periodic|exact|for|if|else|elseif|while|function|end)\b/)) return "keyword";
    if (!stream.match(/^\w+/)) stream.next();
    return null;
  },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--muted)" },
  { tag: tags.number, color: "var(--accent)" },
  { tag: tags.keyword, fontWeight: "600" },
]);

const fromOutside = Annotation.define<boolean>();
const remarks = new Compartment();

function diagnosticsOf(doc: Text, mistake: TextMistake | undefined): Diagnostic[] {
  if (mistake?.line === undefined || mistake.line >= doc.lines) return [];
  const line = doc.line(mistake.line + 1);
  const from = Math.max(line.from, Math.min(line.from + mistake.position, line.to - 1));
  const length = /^(\w+|.?)/.exec(doc.sliceString(from, line.to))?.[0].length ?? 0;
  return [{ from, to: from + length, severity: "error", message: mistake.message }];
}

export default function CodeEditor({ label, text, isProgram, mistake, notes, onChange, onDone }: EditorProps) {
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);
  const changed = useLatest(onChange);
  const done = useLatest(onDone);

  useEffect(() => {
    const editor = new EditorView({
      parent: parent.current ?? undefined,
      extensions: [
        lineNumbers(),
        history(),
        bracketMatching(),
        isProgram ? StreamLanguage.define(octave) : language,
        syntaxHighlighting(colours),
        remarks.of([]),
        keymap.of([{ key: "Mod-Enter", run: () => (done(), true) }, ...defaultKeymap, ...historyKeymap]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
        EditorView.domEventHandlers({ blur: () => void done() }),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          if (docChanged && !transactions.some((step) => step.annotation(fromOutside))) changed(state.doc.toString());
        }),
      ],
    });
    view.current = editor;
    return () => editor.destroy();
  }, [label, isProgram, changed, done]);

  useEffect(() => {
    const editor = view.current;
    if (!editor) return;
    if (editor.state.doc.toString() !== text)
      editor.dispatch({
        changes: { from: 0, to: editor.state.doc.length, insert: text },
        annotations: fromOutside.of(true),
      });
    const { doc } = editor.state;
    const mark = (line: number | undefined, attributes: Record<string, string>) =>
      line !== undefined && line < doc.lines ? Decoration.line({ attributes }).range(doc.line(line + 1).from) : [];
    const marks = [
      mark(mistake?.line, { "data-mistake": "" }),
      ...notes.map((note) => mark(note.line, { "data-note": note.text })),
    ];
    editor.dispatch(setDiagnostics(editor.state, diagnosticsOf(doc, mistake)), {
      effects: remarks.reconfigure(EditorView.decorations.of(Decoration.set(marks.flat(), true))),
    });
  }, [label, text, mistake, notes]);

  return <div className="code-editor" ref={parent} />;
}
