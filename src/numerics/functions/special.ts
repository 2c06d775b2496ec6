import erfc from "@stdlib/math-base-special-erfc";

export { default as gamma } from "@stdlib/math-base-special-gamma";

/** The standard normal distribution function Φ. */
export const normalCdf = (x: number): number => erfc(-x * Math.SQRT1_2) / 2;
