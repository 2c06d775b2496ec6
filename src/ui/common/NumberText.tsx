import { formatCount, roundedText } from "../../formats/numberText";

/** A rounded number, with a true minus sign and a typeset power of ten. */
export function NumberText({ value, digits }: { value: number; digits?: number }) {
  const text = Number.isInteger(value) && Math.abs(value) < 1e10 ? formatCount(value) : roundedText(value, digits);
  const [mantissa, exponent] = text.replace(/-/g, "−").split(/(?<=\d)e/);
  return (
    <span className="number">
      {mantissa}
      {exponent && (
        <>
          ×10<sup>{exponent}</sup>
        </>
      )}
    </span>
  );
}
