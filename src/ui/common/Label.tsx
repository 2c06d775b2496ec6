import { memo } from "react";
import { labelRuns } from "../../formats/text";

/** A line may otherwise break inside 1.4e-11, after the minus sign. */
const withWholeNumbers = (text: string) =>
  text.split(/(\d[\d.]*e-\d+)/).map((part, i) =>
    i % 2 ? (
      <span key={i} style={{ whiteSpace: "nowrap" }}>
        {part}
      </span>
    ) : (
      part
    ),
  );

/** Text with the sub- and superscripts of a model's labels. */
export const Label = memo(function Label({ children }: { children: string }) {
  return (
    <span>
      {labelRuns(children).map(({ text, script: Script }, i) =>
        Script ? <Script key={i}>{text}</Script> : withWholeNumbers(text),
      )}
    </span>
  );
});
