/** The paper's five parameter sets. The option is a European call, priced at the spot s = strike, v = v0. */
export type Market = {
  sMax: number;
  vMax: number;
  strike: number;
  v0: number;
  finalTime: number;
  volOfVol: number;
  correlation: number;
  rate: number;
} & (
  | { kind: "heston"; kappa: number; eta: number }
  /** `benchmark` is the BENCHOP-SLV price for exactly these values. */
  | { kind: "sabr"; beta: number; benchmark?: number }
);

const heston = { kind: "heston", sMax: 800, vMax: 4, strike: 100 } as const;

// prettier-ignore
export const MARKETS = {
  "heston-short": { ...heston, v0: 0.5, finalTime: 1, volOfVol: 0.3, correlation: -0.9, rate: 0.025, kappa: 1.5, eta: 0.04 },
  "heston-long": { ...heston, v0: 0.2, finalTime: 3, volOfVol: 0.2928, correlation: -0.7571, rate: 0.03, kappa: 0.6067, eta: 0.0707 },
  "sabr-uncorrelated": {
    kind: "sabr", sMax: 24, vMax: 3, strike: 0.5, v0: 0.5, finalTime: 2, volOfVol: 0.4, correlation: 0, rate: 0, beta: 0.5,
    benchmark: 0.193836689413803,
  },
  "sabr-correlated": {
    kind: "sabr", sMax: 4, vMax: 2, strike: 0.07, v0: 0.4, finalTime: 10, volOfVol: 0.8, correlation: -0.6, rate: 0, beta: 0.5,
    benchmark: 0.046585753491306,
  },
  "sabr-discounted": {
    kind: "sabr", sMax: 23, vMax: 3, strike: 0.5, v0: 0.2, finalTime: 2, volOfVol: 0.4, correlation: -0.65, rate: 0.03, beta: 0.45,
  },
} satisfies Record<string, Market>;

/** The market values that are parameters too. */
export const FREE_KEYS = ["finalTime", "rate", "correlation", "volOfVol"] as const;
