import { Options } from "./Select";

interface Props {
  label: string;
  /** Labels by value. */
  options: Record<string, string>;
  value: string;
  onChange(value: string): void;
}

/** A row of buttons of which one is pressed. */
export function Segmented({ label, options, value, onChange }: Props) {
  return (
    <div className="segmented" role="group" aria-label={label}>
      {Object.entries(options).map(([option, text]) => (
        <button key={option} aria-pressed={option === value} onClick={() => onChange(option)}>
          {text}
        </button>
      ))}
    </div>
  );
}

/** More letters than this, side by side, would crowd a figure on a phone. */
const MOST_LETTERS = 24;

/** For options that a model names: buttons where they fit, a list where they do not, and nothing for just one. */
export function Switch(props: Props) {
  const { label, options, value, onChange } = props;
  const names = Object.values(options);
  if (names.length < 2) return null;
  if (names.join(" ").length <= MOST_LETTERS) return <Segmented {...props} />;
  return (
    <select className="switch" aria-label={label} value={value} onChange={(event) => onChange(event.target.value)}>
      <Options options={options} />
    </select>
  );
}
