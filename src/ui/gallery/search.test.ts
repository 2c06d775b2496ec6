import { expect, test } from "vitest";
import { CHAPTERS } from "./catalogue.generated";
import { matches } from "./search";

const found = (search) =>
  CHAPTERS.flatMap(({ entries }) => entries.filter((entry) => matches(entry, search)).map(({ id }) => id));

test.each([
  ["GMRES", "riesz-bdf2", "porous-medium"],
  ["Toeplitz", "two-sided-subdiffusion", "porous-medium"],
  ["Black-Scholes", "american-options", "riesz-bdf2"],
  ["Plociniczak", "porous-medium", "riesz-bdf2"],
  ["Okrasińska–Płociniczak", "porous-medium", "parareal-subdiffusion"],
  ["nystrom", "sinc-nystrom", "riesz-bdf2"],
  ["multigrid", "rom-paradiag", "riesz-bdf2"],
  ["alpha circulant", "riesz-bdf2", "porous-medium"],
])("%s finds %s, and not %s", (search, wanted, unwanted) => {
  expect(found(search)).toContain(wanted);
  expect(found(search)).not.toContain(unwanted);
});
