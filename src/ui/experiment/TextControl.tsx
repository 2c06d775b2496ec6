import { Suspense, lazy, useContext, useEffect, useMemo, useState } from "react";
import { createStore, useStore } from "zustand";
import { approve } from "../../../workers/approval";
import type { SolveResult } from "../../model/job";
import type { Runs, Slot } from "../../notebook/runs";
import { valueText } from "../../formats/numberText";
import type { Model } from "../../model/model";
import type { Params, TextMistake, TextParameter, Value } from "../../model/parameter";
import { useLatest } from "../common/hooks";
import { Tex } from "../common/Tex";
import "../styles/editor.css";
import { LoadCount } from "./loads";

const CodeEditor = lazy(() => import("./CodeEditor"));

/** A pause in typing after which the text is taken. One with a mistake is given longer, as it may be half typed. */
const PAUSE_MILLISECONDS = { sound: 400, faulty: 2000 };
const LONGEST_TEX = 3000;

const NO_RUNS = createStore<Record<string, Slot>>(() => ({}));

function scriptMistake(failure = ""): TextMistake | undefined {
  const [, line, message] = /^script(?:, line (\d+))?: ([^]*)/.exec(failure) ?? [];
  return message ? { line: line ? Number(line) - 1 : undefined, position: 0, message } : undefined;
}

interface Props {
  model: Model;
  name: string;
  settings: Params;
  /** Whose solve tells what a script printed, or where it failed. */
  runs?: Runs;
  onSet(name: string, value: Value): void;
}

/** An editor for a text of several lines, with what was understood typeset beside it at every keystroke. */
export default function TextControl({ model, name, settings, runs, onSet }: Props) {
  const parameter = model.parameters[name] as TextParameter;
  const stored = String(settings[name]);
  const loads = useContext(LoadCount);
  const [draft, setDraft] = useState<{ text: string; over: string; loads: number }>();
  if (draft && (draft.over !== stored || draft.loads !== loads)) setDraft(undefined);
  const text = draft?.text ?? stored;
  const { isProgram } = parameter.text;
  const reading = parameter.text.read(text);
  const slots = (isProgram && runs?.store) || NO_RUNS;
  const failure = useStore(slots, ({ solve }) => solve?.halted?.message);
  const printed = useStore(
    slots,
    ({ solve }) => !solve?.halted && (solve?.shown?.result as SolveResult | undefined)?.printed,
  );
  const failed = useMemo(() => (text === stored ? scriptMistake(failure) : undefined), [failure, text, stored]);
  const { mistake = failed, typeset } = reading;
  const commit = useLatest(() => {
    if (text === stored) return;
    if (isProgram) approve(text);
    onSet(name, text);
  });
  const pause = PAUSE_MILLISECONDS[mistake ? "faulty" : "sound"];
  useEffect(() => {
    const timer = setTimeout(commit, pause);
    return () => clearTimeout(timer);
  }, [text, pause, commit]);
  const notes = useMemo(
    () =>
      Object.entries(model.parameters).flatMap(([key, { typedIn, default: typed }]) =>
        typedIn && text === stored && (settings[key] ?? typed) !== typed
          ? { line: typedIn.line, text: `now ${valueText(settings[key])}` }
          : [],
      ),
    [model, settings, text, stored],
  );

  return (
    <div className="text-control" data-parameter={name} data-program={isProgram}>
      <Suspense fallback={<pre className="code-editor">{text}</pre>}>
        <CodeEditor
          label={parameter.label}
          {...{ text, mistake, notes, isProgram }}
          onChange={(typed) => setDraft({ text: typed, over: stored, loads })}
          onDone={commit}
        />
      </Suspense>
      <div className="typeset" role="group" aria-label={isProgram ? "Output" : "As it is understood"} tabIndex={0}>
        {mistake && (
          <p className="problem" role="status">
            {mistake.line === undefined
              ? mistake.message.replace(/^./, (first) => first.toUpperCase())
              : `Line ${mistake.line + 1}${isProgram ? "" : `, position ${mistake.position + 1}`}: ${mistake.message}`}
          </p>
        )}
        {printed && <pre>{printed}</pre>}
        {typeset?.map((tex, k) => (
          <div key={k}>{tex.length < LONGEST_TEX && <Tex>{tex}</Tex>}</div>
        ))}
      </div>
    </div>
  );
}
