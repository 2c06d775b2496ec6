// A root locus: eigenvalues followed from one value of a parameter to the next.
import { InputError } from "../formats/errors";
import type { Params } from "../model/parameter";
import type { Eigenvalues, Spectrum } from "../model/spectrum";
import type { TrailPlan, Trails } from "../model/trails";
import { extent } from "../numerics/dense/vector";

const MOST_PATHS = 48;

type Cloud = Pick<Eigenvalues, "re" | "im">;

function nearest({ re, im }: Cloud, x: number, y: number): number {
  let best = 0;
  let least = Infinity;
  for (let i = 0; i < re.length; i++) {
    const distance = (re[i] - x) ** 2 + (im[i] - y) ** 2;
    if (distance < least) [best, least] = [i, distance];
  }
  return best;
}

/** Eigenvalues that are spread over the whole spectrum: each is the farthest from those before it. */
function spreadOver({ re, im }: Cloud): number[] {
  const gaps = re.map(() => Infinity);
  const chosen: number[] = [];
  for (let next = 0; chosen.length < MOST_PATHS && gaps[next] > 1e-20;) {
    const last = next;
    chosen.push(last);
    for (let i = 0; i < re.length; i++) gaps[i] = Math.min(gaps[i], (re[i] - re[last]) ** 2 + (im[i] - im[last]) ** 2);
    next = gaps.reduce((best, gap, i) => (gap > gaps[best] ? i : best), 0);
  }
  return chosen;
}

/**
 * Paths start in the widest spectrum. Each goes on to the eigenvalue nearest to where it would be if it kept its
 * place within the spectrum's bounding box, so that a cluster that shrinks or moves as a whole is followed rightly.
 */
export function followEigenvalues(clouds: Cloud[]): Trails["paths"] {
  const boxes = clouds.map(({ re, im }) => ({ re: extent(re), im: extent(im) }));
  const sizes = boxes.map(({ re, im }) => re[1] - re[0] + im[1] - im[0]);
  const widest = sizes.indexOf(Math.max(...sizes));
  return spreadOver(clouds[widest]).map((start) => {
    const index = clouds.map(() => start);
    for (const step of [-1, 1]) {
      for (let k = widest; clouds[k + step]; k += step) {
        const [x, y] = (["re", "im"] as const).map((part) => {
          const [[low, high], [nextLow, nextHigh]] = [boxes[k][part], boxes[k + step][part]];
          return nextLow + (nextHigh - nextLow) * (high > low ? (clouds[k][part][index[k]] - low) / (high - low) : 0.5);
        });
        index[k + step] = nearest(clouds[k + step], x, y);
      }
    }
    return { re: index.map((i, k) => clouds[k].re[i]), im: index.map((i, k) => clouds[k].im[i]) };
  });
}

/** Values at which there is no spectrum, as where the preconditioner is singular, are left out. */
export async function computeTrails(
  { along, ...plan }: TrailPlan,
  spectrumAt: (params: Params) => Promise<Spectrum>,
): Promise<Trails> {
  const found: { value: number; cloud: Cloud; exact: boolean }[] = [];
  for (const params of along) {
    try {
      const { values, singularValues, exact } = await spectrumAt(params);
      const cloud = singularValues ? { re: singularValues, im: singularValues.map(() => 0) } : values;
      if (cloud.re.length > 0) found.push({ value: Number(params[plan.key]), cloud, exact });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  const paths = found.length > 1 ? followEigenvalues(found.map(({ cloud }) => cloud)) : [];
  return {
    kind: "trails",
    ...plan,
    values: found.map(({ value }) => value),
    paths,
    exact: found.every(({ exact }) => exact),
  };
}
