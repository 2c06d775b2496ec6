import { roundedText } from "../../formats/numberText";

/** The first entry from which four values, `stride` apart, zigzag by more than `least`. */
export function zigzag(values: Float64Array, stride: number, least: number): number {
  const rise = (i: number, step: number) => values[i + (step + 1) * stride] - values[i + step * stride];
  for (let i = 0; i + 3 * stride < values.length; i++) {
    const sign = Math.sign(rise(i, 0));
    if (Math.min(sign * rise(i, 0), -sign * rise(i, 1), sign * rise(i, 2)) > least) return i;
  }
  return -1;
}

export function pecletText(peclet: number, nx: number): string {
  const remedy = peclet < Infinity ? `Take nx = ${Math.ceil(nx * peclet)} or more, or` : "Add";
  return `The cell Péclet number |v|h/(2a) reaches ${roundedText(peclet)}. Above 1, central differences can give a saw-tooth. ${remedy} more diffusion. Or set advection to upwind, which is of first order.`;
}
