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
