// Writes a page's parameters into the slider lines of a shipped script.
import type { Params } from "../../../model/parameter";

type Numbers = Record<string, number>;

/** Name, value, the two ends of the range, and the rest of the line. */
const SLIDER = /^(\w+) = (\S+); +% ([^:\s]+):([^:\s]+)(.*)$/gm;

/** The counts that make a mesh, in the order in which they give way, and the least that each is cut to. */
const LEAST = { nx: 6, nv: 4, nt: 8, halfCount: 4 };
/** Time steps are what these papers are about, so they are cut last, unless there are more than this. */
const AMPLE_STEPS = 64;

function coarsened(asked: Numbers, fits: (numbers: Numbers) => boolean): Numbers {
  const numbers = { ...asked };
  const shrink = (keys: (keyof typeof LEAST)[], floor = 0) => {
    const room = keys.filter((key) => numbers[key] > Math.max(floor, LEAST[key]));
    for (const key of room) numbers[key] = Math.max(floor, LEAST[key], Math.floor(0.9 * numbers[key]));
    return room.length > 0;
  };
  while (!fits(numbers))
    if (!(shrink(["nt", "halfCount"], AMPLE_STEPS) || shrink(["nx", "nv"]) || shrink(["nt", "halfCount"]))) break;
  return numbers;
}

/** A range widens to hold its value. A mesh that does not fit is made coarser, and a comment says so. */
export function fillScript(text: string, params: Params, fits: (numbers: Numbers) => boolean): string {
  const asked: Numbers = {};
  for (const [, name, own] of text.matchAll(SLIDER))
    asked[name] = typeof params[name] === "number" ? params[name] : Number(own);
  const numbers = coarsened(asked, fits);
  const assignment = (name: string) => `${name} = ${numbers[name]};`;
  const width = Math.min(24, Math.max(...Object.keys(numbers).map((name) => assignment(name).length)));
  const filled = text.replace(SLIDER, (_, name: string, _own: string, from: string, to: string, rest: string) => {
    const value = numbers[name];
    const range = `${value < Number(from) ? value : from}:${value > Number(to) ? value : to}`;
    return `${assignment(name).padEnd(width)}  % ${range}${value > 0 ? rest : rest.replace(":log", "")}`;
  });
  const cut = Object.keys(asked).filter((name) => numbers[name] !== asked[name]);
  if (cut.length === 0) return filled;
  const mesh = cut.map((name) => `${name} = ${asked[name]}`).join(", ");
  const at = filled.search(SLIDER);
  return `${filled.slice(0, at)}% The page's mesh (${mesh}) is large for explicit matrices, so this one is coarser.\n${filled.slice(at)}`;
}
