// Holds a text to the runs that it speaks of. docs/adding-a-paper.md says how to write the claims.
import { expect, test } from "vitest";
import { findModel } from "../../models/registry";
import { readQuery } from "../../notebook/address";
import { Passage, agrees } from "./prose";
import { loadRun } from "./runs";

const SLOWEST_CLAIM_MILLISECONDS = 600_000;

/** Marks a sentence that says what to do, or why something happens, and so has no run to be held to. */
export const REMARK = () => [];

/** @param passages Each a `passage`, its `runs`, and the `settingsOf` its links. */
function checkPassages(passages, claims) {
  for (const [quotation, claim] of Object.entries(claims)) {
    const found = passages
      .map((each) => ({ ...each, numbers: each.passage.quote(quotation) }))
      .filter((each) => each.numbers);
    test(quotation, { timeout: SLOWEST_CLAIM_MILLISECONDS }, () => {
      expect(found.length, "passages with this quotation").toBe(1);
      const [{ numbers, runs }] = found;
      const answers = [claim(...runs)].flat(Infinity);
      const measured = answers.filter((answer) => typeof answer !== "boolean");
      const conditions = answers.filter((answer) => typeof answer === "boolean");
      expect(answers.length > 0 || claim === REMARK, "the claim gives something to check").toBe(true);
      expect(measured, "one value for each #").toHaveLength(numbers.length);
      const wrong = numbers.flatMap((number, i) =>
        agrees(number, measured[i]) ? [] : [`the text has ${number.text}, and the run ${measured[i]}`],
      );
      expect([...wrong, ...conditions.flatMap((holds, i) => (holds ? [] : [`condition ${i + 1} is false`]))]).toEqual(
        [],
      );
    });
  }
  test("every number and every sentence is accounted for", () => {
    expect(passages.length).toBeGreaterThan(0);
    expect(passages.flatMap(({ passage, settingsOf }) => passage.unchecked(settingsOf))).toEqual([]);
  });
}

/** A passage's runs are those of its links, and then those of `cells`. */
async function withRuns(markdown, model, cells = []) {
  const passage = new Passage(markdown.replace(/\s+/g, " ").trim());
  const linked = passage.links.map(({ query }) => readQuery(model, query).experiment);
  const runs = await Promise.all([...linked, ...cells].map(loadRun));
  // A link leaves out a default, so its label may name a setting that only its neighbours spell out.
  const keys = passage.links.flatMap(({ query }) => [...new URLSearchParams(query).keys()]);
  const settingsOf = (link) => keys.map((key) => runs[passage.links.indexOf(link)].p[key]);
  return { passage, runs, settingsOf };
}

/** Checks the items under "Things to try". A claim is given the runs of its item's links. */
export async function checkLesson(id, claims) {
  const model = findModel(id);
  const [section] = (await model.lesson()).split(/^#+ Things to try$/m)[1].split(/^#/m);
  const items = section.split(/^- /m).filter((item) => item.trim());
  checkPassages(await Promise.all(items.map((item) => withRuns(item, model))), claims);
}

/** Checks the text cells, without their headings and displayed formulas. A claim is given the next live cell's run. */
export async function checkNotebook({ cells }, claims) {
  const passages = cells.flatMap((cell, i) => {
    if (cell.kind !== "text") return [];
    const live = cells.slice(i).find((next) => next.settings) ?? cells.findLast((last) => last.settings);
    return withRuns(
      cell.markdown.replace(/^#.*$|\$\$[^$]+\$\$|^\\\[.*\\]$|^> (\[!answer])?/gm, ""),
      findModel(live.model),
      [live],
    );
  });
  checkPassages(await Promise.all(passages), claims);
}

/** One metric, or any function, of each run. */
export const each =
  (what) =>
  (...runs) =>
    runs.map((run) => (typeof what === "string" ? run[what] : what(run)));
export const counts = each("iterations");
export const rises = (values) => values.length > 1 && values.every((value, i) => i === 0 || value > values[i - 1]);
export const falls = (values) => rises(values.toReversed());
/** Equal, or all within this share of the first. */
export const same = (values, share = 0) =>
  values.every((value) => Math.abs(value - values[0]) <= share * Math.abs(values[0]));
/** The solver says that it has converged, and the true residual is far from the tolerance. */
export const fooled = ({ result, p }) => result.stop === "converged" && result.trueResidual > 1000 * p.tol;
