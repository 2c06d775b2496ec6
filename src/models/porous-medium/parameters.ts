import type { Model } from "../../model/model";
import { optionsOf } from "../../model/parameter";
import { count, linear, log, positive, timeOrder } from "../../model/common";

export const BOUNDARIES = { dirichlet: "Dirichlet", neumann: "Neumann", robin: "Robin" };
export const RULES = { trapezoidal: "Trapezoidal", rectangle: "Rectangle" };

export type Boundary = keyof typeof BOUNDARIES;
export type RuleName = keyof typeof RULES;

/** What fixes the Volterra equation. */
export interface Equation {
  example: Boundary | "power-kernel" | "sine-kernel";
  timeOrder: number;
  exponent: number;
  kernelPower: number;
}

export interface PorousParams extends Equation {
  method: RuleName | "finite-difference";
  nx: number;
  start: "finite-step" | "limit";
  estimateOrder: "no" | "yes";
  nt: number;
  domainLength: number;
}

export const isDiffusion = ({ example }: Equation): boolean => example in BOUNDARIES;
export const isVolterra = ({ method }: PorousParams): boolean => method !== "finite-difference";

/** The sizes of the convergence plot: 10, 20, 40, … Odd sizes among them would spoil the slope. */
export function studySizes(nx: number): number[] {
  const sizes = [10, 20, 40, 80, 160, 320];
  while (2 * sizes[sizes.length - 1] <= nx) sizes.push(2 * sizes[sizes.length - 1]);
  return sizes;
}

export const parameters: Model<PorousParams>["parameters"] = {
  example: {
    label: "Example",
    main: true,
    default: "dirichlet",
    options: optionsOf({
      dirichlet: "Dirichlet: a wet wall",
      neumann: "Neumann: a steady inflow",
      robin: "Robin: inflow equal to u",
      "power-kernel": "Test: a power kernel",
      "sine-kernel": "Test: a sine kernel",
    }),
  },
  method: {
    label: "Method",
    default: "trapezoidal",
    options: optionsOf({ ...RULES, "finite-difference": "Finite differences" }),
  },
  timeOrder: { ...timeOrder, valid: { above: 0, max: 1 }, slider: linear(0.01, 1, 0.01), when: isDiffusion },
  exponent: { symbol: "m", label: "Exponent", main: true, default: 2, valid: { min: 1 }, slider: log(1, 100) },
  nx: { ...count("N_x", "Intervals", 50, 2, log(4, 1500)), main: true },
  start: {
    label: "First value",
    main: true,
    default: "finite-step",
    options: optionsOf({ "finite-step": "From the first step", limit: "The limit h → 0" }),
    when: isVolterra,
  },
  estimateOrder: {
    label: "Estimate order",
    main: true,
    default: "no",
    options: optionsOf({ no: "No", yes: "Yes, from two finer grids" }),
    when: isVolterra,
  },
  kernelPower: {
    symbol: "\\gamma",
    label: "Power of the kernel",
    main: true,
    default: 0.5,
    valid: { min: 0 },
    slider: linear(0, 4, 0.1),
    when: (p) => p.example === "power-kernel",
  },
  nt: { ...count("N_t", "Time steps", 200, 1, log(20, 3200)), main: true, when: (p) => !isVolterra(p) },
  domainLength: { ...positive("L", "Length of the domain", 3, linear(0.5, 4, 0.1)), when: (p) => !isVolterra(p) },
};
