import { abs, add, complex, div, exp, log, mul, sqrt, sub, type Complex } from "../../numerics/dense/complex";
import { gaussLegendre, integrate } from "../../numerics/functions/quadrature";
import { normalCdf } from "../../numerics/functions/special";
import { FREE_KEYS, MARKETS, type Market } from "./markets";
import { marketOf, type OptionParams } from "./parameters";

/** log(1 + z)/z, which is smooth through 0. */
const logRatio = (z: Complex) => (abs(z) < 1e-5 ? add(1, mul(z, sub(div(z, 3), 0.5))) : div(log(add(1, z)), z));

/** Heston's price at the money, as one integral of the characteristic function along Im w = −½. */
function hestonPrice({
  strike,
  v0,
  finalTime: T,
  volOfVol: sigma,
  correlation: rho,
  rate,
  kappa,
  eta,
}: Market & { kind: "heston" }) {
  const integrand = (w: number) => {
    const q = w * w + 0.25;
    const b = complex(kappa - (rho * sigma) / 2, -rho * sigma * w);
    const d = sqrt(add(mul(b, b), sigma * sigma * q));
    // (b − d)/σ², written so that a small σ cancels nothing.
    const slope = div(-q, add(b, d));
    const gOverSigma2 = div(slope, add(b, d));
    const g = mul(sigma * sigma, gOverSigma2);
    const e = exp(mul(-T, d));
    const excess = div(mul(gOverSigma2, sub(1, e)), sub(1, g)); // ((1 − ge)/(1 − g) − 1)/σ²
    const mean = mul(kappa * eta, sub(mul(T, slope), mul(mul(2, excess), logRatio(mul(sigma * sigma, excess)))));
    const start = mul(v0, div(mul(slope, sub(1, e)), sub(1, mul(g, e))));
    return div(exp(add(complex(0, w * rate * T), add(mean, start))), q);
  };
  const rule = gaussLegendre(16);
  let integral = 0;
  for (
    let from = 0, to = 0.25;
    from < 1e18 && abs(integrand(from)) * (1 + from) > 1e-16;
    [from, to] = [to, to + Math.max(0.25, to / 16)]
  ) {
    integral += integrate((w) => integrand(w).re, from, to, rule);
  }
  return strike * (1 - (Math.exp((-rate * T) / 2) / Math.PI) * integral);
}

/** Black's formula with the implied volatility of Hagan and Obłój, which is asymptotic and not exact. */
function haganPrice({
  strike,
  v0,
  finalTime: T,
  volOfVol: sigma,
  correlation: rho,
  rate,
  beta,
}: Market & { kind: "sabr" }) {
  const c = 1 - beta;
  const q = strike ** c * Math.exp((c * rate * T) / 2);
  const z = (sigma * strike ** c * Math.expm1(c * rate * T)) / (v0 * c);
  const root = Math.sqrt(1 - 2 * rho * z + z * z);
  const leading =
    rate === 0 ? v0 / q : (sigma * rate * T) / Math.log1p((z + (z * (z - 2 * rho)) / (root + 1)) / (1 - rho));
  const correction =
    ((c * v0) / q) ** 2 / 24 + (rho * beta * sigma * v0) / (4 * q) + ((2 - 3 * rho * rho) * sigma * sigma) / 24;
  const spread = leading * (1 + T * correction) * Math.sqrt(T);
  const d1 = (rate * T) / spread + spread / 2;
  return spread > 0 ? strike * (normalCdf(d1) - Math.exp(-rate * T) * normalCdf(d1 - spread)) : undefined;
}

/** The price to compare with. A benchmark holds only for the market values that it was published for. */
export function referencePrice(p: OptionParams): number | undefined {
  const market = marketOf(p);
  if (market.kind === "heston") return hestonPrice(market);
  if (market.benchmark === undefined) return haganPrice(market);
  return FREE_KEYS.every((key) => p[key] === MARKETS[p.example][key]) ? market.benchmark : undefined;
}
