// Every shipped script runs in Octave. Matrices are compared by their products with a vector that has no pattern.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { needProgram } from "../../../../scripts/outsidePrograms";
import { loadSolver } from "../../../analysis/runJob";
import { orderOf } from "../../../model/system";
import { allocate, allocateFrom } from "../../../runtime/workspace";
import { expectClose, paramsOf, run, withKernels } from "../../../testing/helpers";
import { findModel, MODELS } from "../../registry";
import { CLASSICS } from "./index";
import { hasPaperScript, paperScript } from "./papers";

/** By paper: settings away from every default, and then changes to them, with the script's name for their P. */
const VARIATIONS = {
  "riesz-bdf2": [
    { nt: 7, nx: 10, alpha: 0.2, spaceOrder: 1.3, diffusion: 0.4, finalTime: 2 },
    [{ spatialApproximation: "exact" }, "P_exact"],
    [{ method: "circulant" }, "P_circulant"],
    [{ nt: 3, nx: 3, spaceOrder: 2 }],
  ],
  "crank-nicolson-options": [
    { nt: 5, nx: 7, nv: 9, alpha: 0.1, finalTime: 2, rate: 0.1, correlation: 0.3, volOfVol: 0.6 },
    [{ method: "circulant" }, "P_circulant"],
    [{ example: "heston-long", nt: 2, nv: 3 }],
  ],
  "waveform-relaxation": [
    { nt: 9, nx: 6, omega: 1.2, finalTime: 3 },
    [{ example: "dense-toeplitz" }],
    [{ method: "gauss-seidel", nt: 4, nx: 3 }],
  ],
  "wave-minres": [
    { nt: 7, nx: 5, alpha: 0.01, finalTime: 0.7 },
    [{ example: "variable-speed", coefficientBase: 2, nt: 6 }],
  ],
  "rom-paradiag": [{ nt: 5, nx: 6, alpha: 0.3, diffusion: 0.2, finalTime: 3 }, [{ example: "heat-1d" }]],
  "quasi-compact-bvm": [
    { nt: 9, nx: 7, theta: 3, spaceOrder: 1.7, leftDiffusion: 1, rightDiffusion: 0.2, finalTime: 2 },
    [{ method: "strang" }, "P_strang"],
    [{ nt: 6, nx: 4 }],
  ],
  "sinc-nystrom": [
    { nt: 9, nx: 3, omega: 0.3, finalTime: 1, stripWidth: 1.2, decayRate: 0.5 },
    ...["heat-1d", "heat-2d", "wave-1d"].map((example) => [{ example }]),
  ],
  "legendre-time-space": [
    { nt: 7, nx: 8, bandwidth: 2, grading: 3, timeOrder: 0.7, spaceOrder: 1.3, finalTime: 2 },
    [{ example: "quartic-initial", nx: 5 }],
  ],
  "two-sided-subdiffusion": [{ nt: 5, nx: 4, timeOrder: 0.3, baseCoefficient: 0.5, finalTime: 2 }],
  "graded-subdiffusion": [
    { nt: 11, nx: 6, alpha: 0.1, bandwidth: 2, grading: 2.5, timeOrder: 0.7, finalTime: 2 },
    [{ part: "graded" }],
  ],
  "inverse-source-direct": [
    { nt: 6, nx: 9, regularization: 0.01, finalTime: 2, noise: 0 },
    [{ method: "mqbvm" }],
    [{ shift: 3 }],
  ],
  "inverse-source-fractional": [{ nt: 4, nx: 9, regularization: 0.1, timeOrder: 0.3, spaceOrder: 1.8, finalTime: 2 }],
};

/** What a script says that it leaves out of the page's system. */
const LEFT_OUT = { "rom-paradiag": { method: "exact" }, "inverse-source-fractional": { noise: 0 } };

const { resolved } = await run("inverse-source-direct", "solve");
/** As the page has them after its first run. */
const usual = (id) => (id === "inverse-source-direct" ? resolved : {});

async function paperCase(id, settings, name = ["wave-minres", "inverse-source-direct"].includes(id) ? "Pinv" : "P") {
  const params = paramsOf(id, { ...settings, ...LEFT_OUT[id] });
  return { title: `${id} ${JSON.stringify(settings)}`, id, params, name, script: await paperScript(id, params) };
}

const varied = await Promise.all(
  Object.entries(VARIATIONS).flatMap(([id, [base, ...others]]) =>
    [[{}], ...others].map(([changes, name]) => paperCase(id, { ...base, ...changes }, name)),
  ),
);
const shipped = [
  ...CLASSICS.map(({ name, script }) => ({ title: name, script })),
  ...(await Promise.all(Object.keys(VARIATIONS).map((id) => paperCase(id, usual(id))))),
];

const probe = (n) => Array.from({ length: n }, (_, i) => Math.sin((i + 1) ** 2));

/** Runs a script in a scope of its own. Vectors are written as their real parts and then their imaginary parts. */
const REPORT = String.raw`
function report(file, counts)
  source([file ".m"]);
  out = fopen([file ".txt"], "w");
  put = @(name, v) fprintf(out, "%s%s\n", name, sprintf(" %.17g", full([real(v); imag(v)])));
  n = rows(A);
  if !exist("b", "var") b = ones(n, 1); end
  v = sin((1:n)'.^2);
  put("A", A * v);
  put("b", b);
  names = who("-regexp", "^P(inv)?(_\\w+)?$")';
  if isempty(names) names = {"none"}; none = speye(n); end
  for name = names
    M = eval(name{1});
    if is_function_handle(M) inverse = M;
    else [L, U, p, q] = lu(sparse(M)); inverse = @(r) q * (U \ (L \ (p * r)));
    end
    put(name{1}, inverse(v));
    if counts
      [~, flag, ~, ~, residuals] = gmres(@(y) A * inverse(y), b, min(n - 1, 300), 1e-8, 1);
      put(["count_" name{1}], [numel(residuals) - 1; flag]);
    end
  end
  fclose(out);
end
`;

let reports;

function inOctave(entry, skip) {
  const octave = needProgram({ names: ["octave-cli", "octave"], from: "Debian's octave" }, skip);
  if (reports) return reports.get(entry);
  const all = [...varied, ...shipped];
  const cwd = mkdtempSync(join(tmpdir(), "pintlab-"));
  all.forEach(({ script }, k) => writeFileSync(join(cwd, `script${k}.m`), script));
  writeFileSync(join(cwd, "report.m"), REPORT);
  const calls = all.map(
    (_, k) =>
      `try report("script${k}", ${k >= varied.length}); catch e, f = fopen("script${k}.txt", "w"); fprintf(f, "error %s", e.message); fclose(f); end`,
  );
  spawnSync(octave, ["--no-init-file", "--quiet", "--eval", calls.join("\n")], { cwd });
  reports = new Map(all.map((each, k) => [each, readFileSync(join(cwd, `script${k}.txt`), "utf8")]));
  rmSync(cwd, { recursive: true });
  return reports.get(entry);
}

function octaveVectors(entry, skip) {
  const report = inOctave(entry, skip);
  expect(report).not.toMatch(/^error/);
  const lines = report.trim().split("\n");
  return Object.fromEntries(
    lines.map((line) => line.split(" ")).map(([name, ...values]) => [name, values.map(Number)]),
  );
}

const realPart = (values) => values.slice(0, values.length / 2);

test.for(varied)("the script is the model's system: $title", async (entry, { skip }) => {
  const found = octaveVectors(entry, skip);
  const solver = await loadSolver(findModel(entry.id), "export");
  withKernels(() => {
    const system = solver.system(entry.params);
    const v = allocateFrom(probe(orderOf(system)));
    const out = allocate(v.length);
    system.A(v, out);
    expectClose(realPart(found.A), out, 1e-12);
    const inverse = realPart(found[entry.name]);
    // A direct method's script applies the inverse of A.
    if (system.precondition) system.precondition(v, out);
    else system.A(allocateFrom(inverse), out);
    expectClose(system.precondition ? inverse : v, out, 1e-10);
    if (/^b = /m.test(entry.script)) expectClose(realPart(found.b), system.b, 1e-11);
  });
});

test("each paper that has a script has it at its defaults, and is checked here", () => {
  const covered = MODELS.filter(({ id }) => hasPaperScript(id, paramsOf(id, usual(id))));
  expect(covered.map(({ id }) => id).sort()).toEqual(Object.keys(VARIATIONS).sort());
  expect(hasPaperScript("riesz-bdf2", paramsOf("riesz-bdf2", { example: "riesz-2d" }))).toBe(false);
});

test("a range widens to hold its value, and a large mesh gives way with a comment", async () => {
  const script = await paperScript("riesz-bdf2", paramsOf("riesz-bdf2", { nt: 512, nx: 1024, diffusion: 7 }));
  expect(script).toMatch(/^diffusion = 7; +% 1e-6:7:log$/m);
  expect(script).toMatch(/^% The page's mesh \(nt = 512, nx = 1024\) is large.*\nnt = 64;/m);
});

test.for(shipped)("the workbench agrees with Octave: $title", async (entry, { skip }) => {
  const found = octaveVectors(entry, skip);
  const solver = await loadSolver(findModel("workbench"), "export");
  const names = Object.keys(found).flatMap((key) => /^count_(.*)/.exec(key)?.[1] ?? []);
  expect(names.length).toBeGreaterThan(0);
  for (const name of names) {
    const settings = { script: entry.script, method: name.replace(/^P(inv)?_/, "").replace("Pinv", "P") };
    withKernels(() => {
      const { A, b, precondition, isComplex } = solver.system(paramsOf("workbench", settings));
      const n = found.b.length / 2;
      const v = allocateFrom(isComplex ? probe(n).flatMap((re) => [re, 0]) : probe(n));
      const out = allocate(v.length);
      const expectSame = (ours, theirs, tolerance) =>
        expectClose(
          ours,
          isComplex ? realPart(theirs).flatMap((re, i) => [re, theirs[n + i]]) : realPart(theirs),
          tolerance,
        );
      expectSame(b, found.b, 1e-11);
      A(v, out);
      expectSame(out, found.A, 1e-12);
      precondition?.(v, out);
      if (precondition) expectSame(out, found[name], 1e-8);
    });
    const { stop, metrics } = await run("workbench", "solve", settings);
    const [count, flag] = found[`count_${name}`];
    expect([stop, flag]).toEqual(["converged", 0]);
    expect(Math.abs(metrics.iterations - count), name).toBeLessThanOrEqual(1);
  }
});
