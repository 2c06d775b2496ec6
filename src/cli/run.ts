import { mkdirSync } from "node:fs";
import { InputError } from "../model/validation";
import { LARGEST_WITH_DATA } from "../notebook/file";
import { readNotebookFile } from "../notebook/link";
import { notebookOutputs } from "../notebook/outputs";
import { memoryLimit, readFile, withEngine, writing, type ResourceOptions } from "./input";
import { ProgressBar, printJson, writeOutput } from "./output";

export async function runNotebook(path: string, options: ResourceOptions & { out: string }): Promise<void> {
  const notebook = readFile(path, "notebook", LARGEST_WITH_DATA, readNotebookFile);
  writing(options.out, () => mkdirSync(options.out, { recursive: true }));
  const [bar, files, problems] = [new ProgressBar(), [] as string[], [] as string[]];
  const warnings: string[] = [];
  let cell = 0;
  const tick = () => bar.show(cell / notebook.cells.length, `cell ${cell + 1} of ${notebook.cells.length}`);
  await withEngine(options, async (engine) => {
    const outputs = notebookOutputs(notebook, {
      runJob: (job) => engine.run(job, tick),
      memoryLimit: memoryLimit(options),
      lanes: 1,
      onCell: (index) => (cell = index),
      onProblem: (message) => problems.push(message),
      onWarning: (message) => warnings.push(message),
    });
    for await (const output of outputs) {
      const file = writeOutput(options.out, output);
      files.push(file);
      bar.clear();
      if (!options.json) console.log(file);
    }
  });
  if (options.json) printJson({ title: notebook.title, files, problems, warnings });
  else for (const warning of warnings) console.error(`Warning: ${warning}`);
  if (problems.length > 0)
    throw new InputError(`The other cells were written, but not all of these:\n${problems.join("\n")}`);
}
