import { memo, useContext, useEffect, useMemo, useState } from "react";
import type { FormulaParameter, Value } from "../../model/parameter";
import { useLatest } from "../common/hooks";
import { Tex } from "../common/Tex";
import { LoadCount } from "./loads";

/** A pause in typing after which a formula that can be read is taken. */
const PAUSE_MILLISECONDS = 500;
/** Characters shown on each side of a mistake. */
const CONTEXT = 14;
const LONGEST_TEX = 3000;

interface Props {
  name: string;
  parameter: FormulaParameter;
  /** With `auto` resolved. */
  value: string;
  isAuto: boolean;
  /** It has no effect on the methods that are shown. */
  idle: boolean;
  onSet(name: string, value: Value): void;
}

/** A box for a formula, with what was understood typeset below it at every keystroke. */
export const FormulaControl = memo(function FormulaControl({ name, parameter, value, isAuto, idle, onSet }: Props) {
  const stored = isAuto ? "" : value;
  const loads = useContext(LoadCount);
  const [draft, setDraft] = useState<{ text: string; over: string; loads: number }>();
  // A draft outlives a change of the value only if it made that change.
  if (draft && (draft.over !== stored || draft.loads !== loads))
    setDraft(draft.text.trim() === stored ? { ...draft, over: stored, loads } : undefined);
  const text = draft?.text ?? stored;
  const wantsAuto = !!parameter.auto && /^\s*(auto)?\s*$/i.test(text);
  const { tex, mistake } = useMemo(
    () => parameter.formula.read(wantsAuto ? (isAuto ? value : "0") : text),
    [parameter, wantsAuto, isAuto, value, text],
  );
  const fault = wantsAuto ? undefined : mistake;
  const commit = useLatest(() => {
    if (!fault && text.trim() !== stored) onSet(name, wantsAuto ? "auto" : text.trim());
  });
  useEffect(() => {
    const timer = setTimeout(commit, PAUSE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [text, commit]);

  return (
    <div
      className="formula-control"
      data-parameter={name}
      data-idle={idle || undefined}
      data-short={(!fault && text.length < 8 && (tex?.length ?? 0) < 16) || undefined}
    >
      <span className="symbol">{parameter.symbol && <Tex>{parameter.symbol}</Tex>}</span>
      <input
        className="value-box"
        type="text"
        aria-label={parameter.label}
        aria-invalid={!!fault}
        title={`${parameter.label} (${name})`}
        placeholder={parameter.auto ? "auto" : "if known"}
        autoComplete="off"
        autoCapitalize="off"
        spellCheck={false}
        value={text}
        onChange={(event) => setDraft({ text: event.target.value, over: stored, loads })}
        onBlur={commit}
        onKeyDown={({ key }) => (key === "Enter" ? commit() : key === "Escape" && setDraft(undefined))}
      />
      {fault ? (
        <p className="problem" role="alert">
          <code>
            {text.slice(Math.max(0, fault.position - CONTEXT), fault.position)}
            <mark>{text[fault.position] ?? " "}</mark>
            {text.slice(fault.position + 1, fault.position + CONTEXT)}
          </code>{" "}
          At position {fault.position + 1}: {fault.message}
        </p>
      ) : (
        <div className="reading" tabIndex={tex && tex.length > 60 ? 0 : undefined}>
          <span>{parameter.label}</span>
          {tex && tex.length < LONGEST_TEX && <Tex>{tex}</Tex>}
        </div>
      )}
    </div>
  );
});
