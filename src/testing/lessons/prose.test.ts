import { expect, test } from "vitest";
import { Passage, agrees } from "./prose";

test.each([
  ["takes # steps", "takes 41 steps", [41], [40, 42]],
  ["takes # steps", "takes 240 steps", [240], [241]],
  ["takes # steps", "takes five steps", [5], [4]],
  ["is #.", "is 0.60.", [0.604], [0.61, NaN, undefined]],
  ["is #", "is $3.7 \\times 10^{-5}$.", [3.66e-5], [3.8e-5, 3.7e-6]],
  ["is #", "is 5 × 10⁻⁹", [5e-9], [5, 1e-9]],
  ["is #", "is $10^5$", [2e5], [1e4, 10]],
  ["is #", "is 660,000.", [663800.5], [650000.5, 660]],
  ["about #", "about 100", [98, 108], [80, 120]],
  ["over #", "over 300", [328], [300]],
  ["from # … #", "from 3 over 2", [3], [4]],
])("“%s” in “%s” holds for %j and not for %j", (quotation, text, right, wrong) => {
  const [number] = new Passage(text).quote(quotation);
  expect(right.filter((value) => !agrees(number, value))).toEqual([]);
  expect(wrong.filter((value) => agrees(number, value))).toEqual([]);
});

test("a number or a sentence that nothing checks is found, and so is a label that misnames its link", () => {
  const passage = new Passage("BDF2 at [0.1](?a=0.1) or [0.2](?a=0.3) takes 7, then 8, then 9. It is stable.");
  expect(passage.quote("takes 6")).toBeUndefined();
  passage.quote("takes #, … then #.");
  const unchecked = passage.unchecked(({ query }) => [Number(query.slice(2))]);
  expect(unchecked.map((text) => text.split(" in ")[0])).toEqual(["0.2", "8", "It is stable."]);
});
