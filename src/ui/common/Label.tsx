import { labelRuns } from "../../models/core/text";

/** Text with the sub- and superscripts of a model's labels. */
export function Label({ children }: { children: string }) {
  return (
    <span>
      {labelRuns(children).map(({ text, script: Script }, i) => (Script ? <Script key={i}>{text}</Script> : text))}
    </span>
  );
}
