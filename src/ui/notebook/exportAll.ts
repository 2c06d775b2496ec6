import { Zip, ZipDeflate, strToU8 } from "fflate";
import { BROWSER_MEMORY_LIMIT } from "../../../workers/limits";
import { SOLVER_COUNT, runInWorker } from "../../../workers/pool";
import { exportFigure } from "../../figures/export/files";
import type { ExportOptions } from "../../figures/export/options";
import type { Notebook } from "../../notebook/document";
import { serializeNotebook } from "../../notebook/file";
import { pictureStamp } from "../../notebook/link";
import { notebookOutputs } from "../../notebook/outputs";
import type { Output } from "../../notebook/takeAway";

/** Recomputes the notebook into a zip file. Resolves to nothing if it is cancelled. */
export async function exportAll(
  notebook: Notebook,
  options: ExportOptions,
  signal: AbortSignal,
  onCell: (index: number) => void,
) {
  const [parts, problems] = [[] as Blob[], [] as string[]];
  const warnings: string[] = [];
  const zip = new Zip((error, piece) => {
    if (error) throw error;
    parts.push(new Blob([piece as Uint8Array<ArrayBuffer>]));
  });
  async function add(path: string, data: Output["data"]) {
    const file = new ZipDeflate(path, { level: 3 });
    zip.add(file);
    for (const piece of data instanceof Uint8Array ? [data] : data) {
      file.push(typeof piece === "string" ? strToU8(piece) : piece);
      await new Promise((resolve) => setTimeout(resolve));
      if (signal.aborted) break;
    }
    file.push(new Uint8Array(), true);
  }

  await add("notebook.json", [serializeNotebook(notebook, 2)]);
  const outputs = notebookOutputs(notebook, {
    runJob: (job) => runInWorker(job, signal),
    memoryLimit: BROWSER_MEMORY_LIMIT,
    lanes: SOLVER_COUNT,
    onCell,
    onProblem: (message) => problems.push(message),
    onWarning: (message) => warnings.push(message),
  });
  for await (const { path, data, figure } of outputs) {
    if (signal.aborted) return undefined;
    await add(path, data);
    if (!figure) continue;
    for (const format of ["SVG", "PDF"] as const) {
      const picture = await exportFigure(figure.content, format, options, pictureStamp(figure.title, figure.cell));
      await add(path.replace(/csv$/, format.toLowerCase()), new Uint8Array(await picture.arrayBuffer()));
    }
  }
  if (problems.length > 0) await add("problems.txt", [`${problems.join("\n")}\n`]);
  if (warnings.length > 0) await add("warnings.txt", [`${warnings.join("\n")}\n`]);
  zip.end();
  return { zip: new Blob(parts, { type: "application/zip" }), problems };
}
