import { Check } from "lucide-react";
import { Button, Header, Menu, MenuItem, MenuSection, MenuTrigger, Popover } from "react-aria-components";
import { BROWSER_MEMORY_LIMIT } from "../../../workers/limits";
import { runInWorker } from "../../../workers/pool";
import { answerWarnings } from "../../figures/content";
import { fileStem } from "../../figures/export/options";
import type { SolveResult } from "../../model/job";
import { hasSpectrum, type Model } from "../../model/model";
import type { Params } from "../../model/parameter";
import { missingSystem, SYSTEM_FILES } from "../../model/systemTasks";
import { resolveAuto } from "../../model/validation";
import type { Experiment } from "../../notebook/document";
import { requestFor } from "../../notebook/requests";
import { download } from "../common/download";
import { useTask } from "../common/hooks";
import { OpenInWorkbench } from "./OpenInWorkbench";

const SOLUTION_FILES = ["u.npy", "u.csv"];
const EIGENVALUES = "eigenvalues.csv";

interface Props {
  model: Model;
  experiment: Experiment;
  shown: string[];
  /** The values of `auto` that only the run could give. */
  resolved?: Params;
  /** Shows a figure that waits to be asked for, or puts it away again. */
  onToggle(figure: string): void;
}

/** The figures on request and the files to take away. */
export function Actions({ model, experiment: { settings }, shown, resolved, onToggle }: Props) {
  const task = useTask();
  const params = resolveAuto(model, settings);
  const requests = Object.entries(model.figures).filter(([, slot]) => slot.onRequest && (slot.when?.(params) ?? true));
  const inside = requests.filter(([, slot]) => slot.ofSystem);

  const save = (name: string) =>
    task.start(async (signal) => {
      const kind = SOLUTION_FILES.includes(name) ? "solve" : name === EIGENVALUES ? "spectrum" : name;
      const { job, refused } = requestFor(model, settings, kind, BROWSER_MEMORY_LIMIT, true);
      if (refused) throw new Error(refused);
      const { eigenvalueFile, fieldFiles, solutionTable } = await import("../../notebook/takeAway");
      const result = await runInWorker(job, signal);
      if (!result) return;
      const write = name.endsWith("npy") ? fieldFiles : solutionTable;
      const data =
        result.kind === "file"
          ? result.pieces
          : result.kind === "spectrum"
            ? eigenvalueFile(result).data
            : write((result as SolveResult).fields)[0]?.data;
      if (!data) throw new Error("This run has no solution to save.");
      download(
        `${fileStem(model.id)}-${name}`,
        new Blob((data instanceof Uint8Array ? [data.slice()] : [...data]) as BlobPart[]),
      );
      const warnings =
        result.kind === "solve" ? answerWarnings(result) : ("warnings" in result && result.warnings) || [];
      if (warnings.length > 0) throw new Error(`${name} was saved, with a warning. ${warnings.join(" ")}`);
    });

  const sections = Object.entries({
    "Linear system": missingSystem(model, params) ? [] : SYSTEM_FILES,
    Results: [...SOLUTION_FILES, ...(hasSpectrum(model) ? [EIGENVALUES] : []), ...(model.files ?? [])],
  }).filter(([, names]) => names.length > 0);
  return (
    <div className="actions">
      {requests
        .filter(([, slot]) => !slot.ofSystem)
        .map(([key, { title }]) => (
          <button key={key} className="chip" aria-pressed={shown.includes(key)} onClick={() => onToggle(key)}>
            {title}
          </button>
        ))}
      {inside.length > 0 && (
        <MenuTrigger>
          <Button className="chip">Look inside</Button>
          <Popover className="popover" placement="top start">
            <Menu
              className="menu"
              selectionMode="multiple"
              selectedKeys={shown}
              escapeKeyBehavior="none"
              shouldCloseOnSelect
            >
              {inside.map(([key, { title }]) => (
                <MenuItem key={key} id={key} textValue={title} onAction={() => onToggle(key)}>
                  {title} {shown.includes(key) && <Check size={14} />}
                </MenuItem>
              ))}
            </Menu>
          </Popover>
        </MenuTrigger>
      )}
      <MenuTrigger>
        <Button className="chip" isDisabled={task.running}>
          {task.running ? "Writing…" : "Download"}
        </Button>
        <Popover className="popover" placement="top start">
          <Menu className="menu" onAction={(name) => save(String(name))}>
            {sections.map(([title, names]) => (
              <MenuSection key={title}>
                <Header>{title}</Header>
                {names.map((name) => (
                  <MenuItem key={name} id={name}>
                    {name}
                  </MenuItem>
                ))}
              </MenuSection>
            ))}
          </Menu>
        </Popover>
      </MenuTrigger>
      <OpenInWorkbench
        model={model.id}
        params={Object.fromEntries(
          Object.entries(params).map(([key, value]) => [key, value === "auto" ? (resolved?.[key] ?? value) : value]),
        )}
      />
      {task.error && (
        <p className="problem" role="alert">
          {task.error}
        </p>
      )}
    </div>
  );
}
