interface Props {
  label: string;
  /** Labels by value. */
  options: Record<string, string>;
  value: string;
  onChange(value: string): void;
}

export const Options = ({ options }: Pick<Props, "options">) =>
  Object.entries(options).map(([option, text]) => (
    <option key={option} value={option}>
      {text}
    </option>
  ));

export function Select({ label, options, value, onChange }: Props) {
  return (
    <div className="choice">
      <label>
        <span>{label}</span>
        <select value={value} onChange={(event) => onChange(event.target.value)}>
          <Options options={options} />
        </select>
      </label>
    </div>
  );
}

export function Check({
  label,
  checked,
  onChange,
}: {
  label: string;
  checked: boolean;
  onChange(checked: boolean): void;
}) {
  return (
    <label className="check">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.target.checked)} /> {label}
    </label>
  );
}
