import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const folder = mkdtempSync(join(tmpdir(), "pintlab-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

/** Writes −0.01 Δu + (1, ½)·∇u on `side`² interior points as Matrix Market, and returns it as the value `@path`. */
export function convectionDiffusionFile(side: number): string {
  const [diffusion, drift] = [0.01 * (side + 1) ** 2, (side + 1) / 2];
  const stencil = [
    [0, 0, 4 * diffusion],
    ...[-1, 1].flatMap((sign) => [
      [sign, 0, sign * drift - diffusion],
      [0, sign, (sign * drift) / 2 - diffusion],
    ]),
  ];
  const lines = [];
  for (let p = 0; p < side ** 2; p++) {
    for (const [di, dj, value] of stencil) {
      const [i, j] = [Math.floor(p / side) + di, (p % side) + dj];
      if (Math.min(i, j) >= 0 && Math.max(i, j) < side)
        lines.push(`${p + 1} ${i * side + j + 1} ${value.toExponential(15)}`);
    }
  }
  const path = join(folder, `${side}.mtx`);
  const header = `%%MatrixMarket matrix coordinate real general\n${side ** 2} ${side ** 2} ${lines.length}`;
  writeFileSync(path, `${header}\n${lines.join("\n")}\n`);
  return `@${path}`;
}

/** Writes at most `bytes` of measurements, as a column of values or as pairs, and returns the path. */
export function measurementsFile(bytes: number, columns: 1 | 2): string {
  const rows = Math.floor(bytes / (columns === 1 ? 9 : 20));
  const lines = Array.from({ length: rows }, (_, i) => {
    const x = (Math.PI * (i + 1)) / (rows + 1);
    return `${columns === 1 ? "" : `${x.toFixed(8)},`}${Math.sin(x).toFixed(6)}\n`;
  });
  const path = join(folder, `${bytes}-${columns}.csv`);
  writeFileSync(path, lines.join(""));
  return path;
}
