import type { MhdParams } from "./parameters";

type Profile = (x: number, y: number) => number;

/** A plasma at rest, and the shape of the nudge that sets it moving. */
interface Example {
  potential: Profile;
  /** The Laplacian of the potential. */
  current: Profile;
  pressure: Profile;
  perturbation: Profile;
}

const { PI, cos, cosh, log } = Math;
const islands: Profile = (x, y) => cosh(2 * PI * y) + 0.2 * cos(2 * PI * x);

export const EXAMPLES: Record<MhdParams["example"], Example> = {
  "tearing-mode": {
    potential: (_, y) => log(cosh(5 * y)) / 5,
    current: (_, y) => 5 / cosh(5 * y) ** 2,
    pressure: (_, y) => 0.5 / cosh(5 * y) ** 2,
    perturbation: (x, y) => -cos(PI * y) * cos((2 * PI * x) / 3),
  },
  "island-coalescence": {
    potential: (x, y) => log(islands(x, y)) / (2 * PI),
    current: (x, y) => (2 * PI * 0.96) / islands(x, y) ** 2,
    pressure: (x, y) => 0.48 / islands(x, y) ** 2,
    perturbation: (x, y) => cos((PI * y) / 2) * cos(PI * x),
  },
};
