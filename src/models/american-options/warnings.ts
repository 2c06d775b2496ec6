// Whether the domain and the mesh suit the contract. These are estimates from the Black-Scholes formula, not bounds.
import { normalCdf } from "../../numerics/functions/special";
import { roundedText } from "../../formats/numberText";
import { isHeston, type AmericanParams } from "./parameters";

/** A cell this share of the width over which the price bends costs about 1.5% of an at-the-money price. */
const WIDEST_CELL = 1 / 3;
/** Backward Euler loses about 2% of such a price with this many steps. */
const FEWEST_STEPS = 10;
/** The share of the price that the far boundary may cost. */
const BOUNDARY_SHARE = 0.005;

const roundedUp = (value: number) => {
  const unit = 10 ** Math.floor(Math.log10(value) - 1);
  return Number((Math.ceil(value / unit) * unit).toPrecision(2));
};

/** Heston's is the root of the mean variance that is expected until maturity. */
function volatilityOf(p: AmericanParams): number {
  if (!isHeston(p)) return p.volatility;
  const memory = -Math.expm1(-p.meanReversion * p.finalTime) / (p.meanReversion * p.finalTime);
  return Math.sqrt(p.longRunVariance + memory * (p.spotVariance - p.longRunVariance));
}

/** The standard deviation at maturity of what the option is written on, or the exercise layer where that is thinner. */
function bendingWidth(p: AmericanParams): number {
  const [first, second] = [p.volatility * (p.strike + p.spot2), p.volatility2 * p.spot2];
  const perYear =
    p.example === "spread"
      ? Math.sqrt((first - second) ** 2 + 2 * (1 - p.correlation) * first * second)
      : volatilityOf(p) * p.strike;
  return Math.min(perYear * Math.sqrt(p.finalTime), p.rate ? perYear ** 2 / (2 * p.rate * p.strike) : Infinity);
}

/** Whether paths that reach sMax, where the model cuts them off, carry too much of the price. */
function isTooShort(p: AmericanParams, sMax: number): boolean {
  const [sigma, rootT] = [volatilityOf(p), Math.sqrt(p.finalTime)];
  if (p.example === "spread") {
    return Math.max(p.spot * Math.exp(2.5 * sigma * rootT), p.spot2 * Math.exp(2.5 * p.volatility2 * rootT)) > sMax;
  }
  const european = (s: number) => {
    const d = (Math.log(p.strike / s) - p.rate * p.finalTime) / (sigma * rootT) + (sigma * rootT) / 2;
    return p.strike * Math.exp(-p.rate * p.finalTime) * normalCdf(d) - s * normalCdf(d - sigma * rootT);
  };
  // By the reflection principle, those paths are worth a put at the mirrored spot.
  const lost = (sMax / p.spot) ** ((2 * p.rate) / sigma ** 2 - 1) * european(sMax ** 2 / p.spot);
  return lost > BOUNDARY_SHARE * Math.max(european(p.spot), 1e-6 * p.strike);
}

export function meshWarnings(p: AmericanParams): string[] {
  const warnings: string[] = [];
  let sMax = p.sMax;
  while (isTooShort(p, sMax) && sMax < 1e3 * p.sMax) sMax = roundedUp(1.2 * sMax);
  if (sMax > p.sMax)
    warnings.push(
      `The domain is too small for this contract: the boundary at sMax = ${p.sMax} distorts the price. Try sMax = ${sMax}, and raise nx with it.`,
    );
  if (isHeston(p)) {
    const level = Math.max(p.spotVariance, p.longRunVariance);
    const reach = level + 3 * p.volOfVol * Math.sqrt(level * Math.min(p.finalTime, 0.5 / p.meanReversion));
    if (reach > p.vMax)
      warnings.push(
        `The domain is too small in the variance, which may well pass vMax = ${p.vMax}. Try vMax = ${roundedUp(reach)}.`,
      );
  }
  const [h, width] = [p.sMax / p.nx, bendingWidth(p)];
  if (h > WIDEST_CELL * width) {
    const advice = width > 0 ? ` Try nx ≥ ${Math.ceil(p.sMax / (WIDEST_CELL * width))}.` : "";
    warnings.push(
      `The grid is too coarse for an accurate price: its cells are ${roundedText(h)} wide, and the price bends over about ${roundedText(width)}.${advice}`,
    );
  }
  if (p.nt < FEWEST_STEPS)
    warnings.push(
      `The time grid is too coarse: with ${p.nt} steps, expect a price some ${Math.round(20 / p.nt)}% too low. Try nt ≥ 20.`,
    );
  return warnings;
}
