#!/usr/bin/env node
import { Command, CommanderError, Option } from "commander";
import { version } from "../../package.json";
import { MOST_PANELS } from "../figures/composition/sheet";
import { FONTS, LEGEND_PLACES } from "../model/composition";
import { SIZES } from "../model/published";
import { InputError } from "../model/validation";
import { analyse } from "./analyse";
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

const computing = (name: string, description: string, example?: string) =>
  withResources(
    program
      .command(name)
      .description(description)
      .argument("<model>", "a model id from `pintlab list`")
      .option("--set <key=value>", "set a parameter; key=@path reads it from a file (repeatable)", collect)
      .option("--params <json>", "set parameters from a JSON object; --set overrides it"),
  ).addHelpText(
    "after",
    `\nExample:\n  pintlab ${name} riesz-bdf2 ${example ?? `${name === "sweep" ? "--vary alpha=1e-8:1:9:log" : "--set alpha=1e-3"} ${name === "matrices" ? "--set nt=16 --out riesz" : "--set nt=2^8"}`}\n\n\`pintlab describe <model>\` lists the parameters.`,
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
computing("analyse", "measure how far from normal the iterated matrix is: its norm, field of values and pseudospectra")
  .option("--at <re,im>", "a point at which to take σ_min(zI − M) (repeatable)", collect)
  .option("--grid <reMin:reMax:n,imMin:imMax:n>", "a grid of such points")
  .option("--out <folder>", "also write the points, the field of values and the eigenvalues as CSV")
  .action(analyse);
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

// The writers are large, so the other commands start without them.
const article = () => import("./article");
const choice = (flags: string, description: string, allowed: readonly string[]) =>
  new Option(flags, description).choices(allowed);

computing(
  "figure",
  "draw a figure for an article",
  "spectrum --panels alpha=1,0.1,0.01 --width 130mm --out spectra.pdf",
)
  .argument("[figure]", "a figure’s key from `pintlab describe`, such as spectrum, history or solution")
  .requiredOption("--out <file>", "ends in .svg, .pdf, .png, .csv, .tex (pgfplots) or .py (Matplotlib)")
  .option("--paper <number>", "draw this figure of the paper")
  .option("--quick", "with --paper: a size that takes seconds")
  .option("--compare <key=values>", "one curve for each value: a list 1,2,4, or a range from:to:count[:log]", collect)
  .option("--panels <key=values>", "one panel for each value; twice gives rows and columns", collect)
  .option("--overlay <methods>", "other methods to draw in the same axes")
  .option("--view <view>", "the figure’s view, such as distance, plane, profile or surface")
  .option("--quantity <name>", "the field that a solution shows, such as Error")
  .option("--time <t>", "the time of a solution, or the step of a film (default: the last)")
  .option("--width <length>", "such as 120mm, 8.4cm, 3.5in or 250pt")
  .option("--height <length>", "likewise")
  .option("--columns <n>", "panels in a row", wholeNumber("--columns", 1, MOST_PANELS))
  .option("--free-axes", "let each panel choose its own limits")
  .option("--title <text>", "may hold TeX symbols, as may the labels")
  .option("--xlabel <text>", "the label of the x axis")
  .option("--ylabel <text>", "the label of the y axis")
  .option("--xlim <low:high>", "the limits of the x axis; either may be left out")
  .option("--ylim <low:high>", "the limits of the y axis")
  .addOption(choice("--xscale <scale>", "the scale of the x axis", ["linear", "log"]))
  .addOption(choice("--yscale <scale>", "the scale of the y axis", ["linear", "log"]))
  .addOption(choice("--legend <place>", "where the legend stands", LEGEND_PLACES))
  .addOption(choice("--font <font>", "the lettering", FONTS))
  .option("--font-size <points>", "its size")
  .option("--monochrome", "black and white")
  .option("--dpi <n>", "the resolution of a PNG (default: 384)", wholeNumber("--dpi", 24, 2400))
  .action(async (model, key, options) => (await article()).figure(model, key, options));
computing(
  "table",
  "compute a table as papers print it",
  "--rows nt,nx=16,32,64 --columns method=alpha-circulant,circulant --metrics iterations,error,order --out table.tex",
)
  .requiredOption(
    "--rows <key=values>",
    "all combinations (repeatable); nt,nx=16,32 or nt,nx=(16,8),(64,16) ties two",
    collect,
  )
  .option("--columns <key=values>", "a group of columns for each value", collect)
  .requiredOption("--metrics <a,b>", "the columns of each group; order:<metric> is its observed order")
  .requiredOption("--out <file>", "ends in .tex (booktabs), .md or .csv")
  .action(async (model, options) => (await article()).table(model, options));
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
