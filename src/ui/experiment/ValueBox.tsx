import { useState } from "react";

interface Props {
  label: string;
  text: string;
  /** Returns what is wrong with the text, or nothing once it has been taken. */
  onCommit(text: string): string | undefined;
  onProblem(problem: string | undefined): void;
}

/** A box whose text counts on Enter or on leaving it. Text that is refused stays, to be corrected. */
export function ValueBox({ label, text, onCommit, onProblem }: Props) {
  const [draft, setDraft] = useState<{ text: string; over: string; refused?: boolean }>();
  const typed = draft?.over === text ? draft : undefined;
  function commit() {
    if (!typed) return;
    const problem = onCommit(typed.text);
    onProblem(problem);
    setDraft(problem ? { ...typed, refused: true } : undefined);
  }
  return (
    <input
      className="value-box"
      type="text"
      aria-label={label}
      aria-invalid={typed?.refused}
      autoComplete="off"
      autoCapitalize="off"
      spellCheck={false}
      value={typed?.text ?? text}
      onChange={(event) => setDraft({ text: event.target.value, over: text })}
      onFocus={(event) => event.target.select()}
      onBlur={commit}
      onKeyDown={({ key }) => {
        if (key === "Enter") commit();
        if (key !== "Escape") return;
        setDraft(undefined);
        onProblem(undefined);
      }}
    />
  );
}
