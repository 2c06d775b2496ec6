#!/usr/bin/env node
import { Command, CommanderError, Option } from "commander";
import { version } from "../../package.json";
import { SIZES } from "../model/published";
import { InputError } from "../model/validation";
import { describe, list } from "./catalogue";
import { matrices, solve, spectrum } from "./compute";
import { wholeNumber } from "./input";
import { runNotebook } from "./run";
import { serve } from "./serve";
import { sweep } from "./sweep";
import { verify } from "./verify";

const BAD_INPUT = 2;
const JSON_FLAG = ["--json", "print one JSON value"] as const;

const collect = (value: string, earlier: string[] = []) => [...earlier, value];

const program = new Command("pintlab")
  .description("Papers on all-at-once and parallel-in-time solvers, in the browser and on the command line.")
  .version(version)
  .exitOverride();

const withResources = (command: Command) =>
  command
    .option("--threads <n>", "threads for one solve (default: one for each core)", wholeNumber("--threads", 1, 256))
    .option("--memory <size>", "memory limit, such as 500MB or 8GB (default: half of this machine's memory)")
    .option("--portable", "use the plain JavaScript kernels in place of the SIMD ones")
    .option(...JSON_FLAG);

const computing = (name: string, description: string) =>
  withResources(
    program
      .command(name)
      .description(description)
      .argument("<model>", "a model id from `pintlab list`")
      .option("--set <key=value>", "set a parameter; key=@path reads it from a file (repeatable)", collect)
      .option("--params <json>", "set parameters from a JSON object; --set overrides it"),
  ).addHelpText(
    "after",
    `\nExample:\n  pintlab ${name} riesz-bdf2 ${name === "sweep" ? "--vary alpha=1e-8:1:9:log" : "--set alpha=1e-3"} ${name === "matrices" ? "--set nt=16 --out riesz" : "--set nt=2^8"}\n\n\`pintlab describe <model>\` lists the parameters.`,
  );

program
  .command("serve", { isDefault: true })
  .description("serve the app on this machine and print its address (the default command)")
  .option(
    "--port <n>",
    "port to listen on; 0 takes any free one (default: 4173, or a free one)",
    wholeNumber("--port", 0, 65535),
  )
  .option("--no-open", "do not open a browser")
  .allowExcessArguments()
  .action((options, command: Command) =>
    serve(
      options,
      command.args,
      program.commands.map((known) => known.name()),
    ),
  );

program
  .command("list")
  .description("list the models")
  .option(...JSON_FLAG)
  .action(list);
program
  .command("describe")
  .description("show a model's parameters, metrics and presets")
  .argument("<model>", "a model id from `pintlab list`")
  .option(...JSON_FLAG)
  .action(describe);
computing("solve", "solve a model's problem and print its metrics")
  .option("--out <folder>", "also write the solution as .npy and CSV, and the model’s own files")
  .action(solve);
computing("spectrum", "compute a model's eigenvalues and print their statistics")
  .addOption(
    new Option(
      "--operator <which>",
      "P⁻¹A as it is applied, or the theorem's (default: what the page opens with)",
    ).choices(["applied", "idealised"]),
  )
  .addOption(new Option("--ritz", "Ritz values of the applied operator at its full size").conflicts("operator"))
  .option("--out <folder>", "also write eigenvalues.csv")
  .action(spectrum);
computing("matrices", "write a model's linear system for MATLAB, Octave and SciPy")
  .requiredOption("--out <folder>", "where to write")
  .action(matrices);
computing("sweep", "solve for every combination of some values, and write one line for each run")
  .requiredOption("--vary <key=values>", "a list 1,2,4, or a range from:to:count[:log] (repeatable)", collect)
  .option("--out <file>", "write here, as JSON lines if it ends in .jsonl or .json (default: standard output)")
  .option("--shard <i/n>", "take every n-th run, starting with the i-th")
  .option("--spectrum", "write the statistics of each spectrum in place of the metrics of each solve")
  .option("--resume", "skip the runs that --out already holds")
  .action(sweep);
withResources(
  program
    .command("run")
    .description("recompute every cell of a notebook file and write its data")
    .argument("<notebook>", "a file saved with Download notebook")
    .requiredOption("--out <folder>", "where to write"),
).action(runNotebook);
withResources(
  program
    .command("verify")
    .description("recompute the published numbers; exits with 1 if one is missed")
    .argument("[model]", "a model id (default: all)")
    .addOption(new Option("--size <size>", "run the cases up to this size").choices(SIZES).default("small")),
).action(verify);

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") console.error(`pintlab: Cannot write to standard output: ${error.message}.`);
  process.exit(error.code === "EPIPE" ? 0 : 1);
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof InputError) console.error(`pintlab: ${error.message}`);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : BAD_INPUT;
}
