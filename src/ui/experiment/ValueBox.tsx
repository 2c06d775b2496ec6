import { useContext, useEffect, useLayoutEffect, useRef, useState } from "react";
import { LoadCount } from "./loads";

interface Props {
  label: string;
  text: string;
  title?: string;
  /** Returns what is wrong with the text, or nothing once it has been taken. */
  onCommit(text: string): string | undefined;
  onProblem(problem: string | undefined): void;
  onFocus?(): void;
}

/** A box whose text counts on Enter or on leaving it. Text that is refused stays, to be corrected. */
export function ValueBox({ label, text, title, onCommit, onProblem, onFocus }: Props) {
  const loads = useContext(LoadCount);
  const [draft, setDraft] = useState<{ text: string; loads: number; refused?: { problem: string; over: string } }>();
  if (draft && (draft.loads !== loads || (draft.refused && draft.refused.over !== text))) setDraft(undefined);
  const problem = draft?.refused?.problem;
  useEffect(() => onProblem(problem), [problem, onProblem]);
  // An animation's last value can arrive just after the focus, and typing must still replace it.
  const untouched = useRef<HTMLInputElement>(undefined);
  useLayoutEffect(() => untouched.current?.select(), [text]);
  function commit() {
    untouched.current = undefined;
    const fault = draft && onCommit(draft.text);
    setDraft(fault ? { ...draft, refused: { problem: fault, over: text } } : undefined);
  }
  return (
    <input
      className="value-box"
      type="text"
      aria-label={label}
      aria-invalid={problem ? true : undefined}
      title={title}
      autoComplete="off"
      autoCapitalize="off"
      spellCheck={false}
      value={draft?.text ?? text}
      onChange={(event) => setDraft({ text: event.target.value, loads })}
      onFocus={(event) => {
        event.target.select();
        untouched.current = event.target;
        onFocus?.();
      }}
      onMouseDown={() => (untouched.current = undefined)}
      onClick={() => untouched.current?.select()}
      onBlur={commit}
      onKeyDown={({ key }) => {
        untouched.current = undefined;
        if (key === "Enter") commit();
        if (key === "Escape") setDraft(undefined);
      }}
    />
  );
}
