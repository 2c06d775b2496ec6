import { useMemo, useState } from "react";
import { useShallow } from "zustand/react/shallow";
import { BROWSER_MEMORY_LIMIT } from "../../../workers/limits";
import { layOutPage } from "../../figures/composition/page";
import { PIXELS_PER_MM, panelHeading } from "../../figures/composition/sheet";
import {
  fileStem,
  FORMATS,
  SHEET_FORMATS,
  type ExportOptions,
  type Format,
  type SheetFormat,
} from "../../figures/export/options";
import { pageSvg } from "../../figures/export/svg";
import { chartSummary } from "../../figures/summary";
import { plainLabel } from "../../formats/text";
import { withSources, type FigureCell } from "../../notebook/document";
import { composeSheet } from "../../notebook/figure/compose";
import { planFigure, requestsOf, sourceOf } from "../../notebook/figure/plan";
import { figureSchema } from "../../notebook/figure/schema";
import { pictureStamp } from "../../notebook/link";
import { download } from "../common/download";
import { useLatest } from "../common/hooks";
import { Label } from "../common/Label";
import { Notice } from "../common/Notice";
import { Segmented } from "../common/Segmented";
import { ExportMenu } from "../figure/ExportMenu";
import { useNotebook } from "../notebook/context";
import { attempt } from "./fields";
import { FigureEditor } from "./FigureEditor";
import { Frame, whenSettled } from "./Frame";
import { useOutcomes } from "./useOutcomes";

const SIZES = { true: "True size", fit: "Fit" };

function Figure({ cell, active }: { cell: FigureCell; active: boolean }) {
  const cells = useNotebook(useShallow((state) => withSources(cell, state.notebook.cells)));
  const { plan, requests, fault } = useMemo(() => {
    const { value: plan = { panels: [] }, fault } = attempt(() => planFigure(cell, cells, BROWSER_MEMORY_LIMIT));
    return { plan, requests: requestsOf(plan), fault };
  }, [cell, cells]);
  const runs = useOutcomes(cell, requests, active);
  const { outcomes, busy, caveat } = runs;
  const sheet = useMemo(
    () => composeSheet(plan, cell.look, outcomes, busy ? "Computing…" : undefined),
    [plan, cell.look, outcomes, busy],
  );
  const page = useMemo(() => layOutPage(sheet), [sheet]);
  const svg = useMemo(() => pageSvg(page), [page]);
  const summary = useMemo(
    () =>
      busy
        ? "Computing"
        : sheet.panels
            .map(({ chart, message }, i) => `${panelHeading(sheet, i)} ${chart ? chartSummary(chart) : message}`)
            .join(" "),
    [sheet, busy],
  );
  const [size, setSize] = useState(() => (innerWidth < 900 ? "fit" : "true"));
  const [problem, setProblem] = useState<string>();
  const title = cell.title ?? "Figure";

  const latest = useLatest(() => ({ busy, caveat, sheet, cells }));
  const save = useLatest(async (format: Format, { scale }: ExportOptions) => {
    const { caveat, sheet, cells } = await whenSettled(latest);
    try {
      const { blobOf, sheetFile } = await import("../../figures/export/files");
      const marked = { ...sheet, warnings: [...(caveat ? [caveat.text] : []), ...sheet.warnings] };
      const pieces = await sheetFile(marked, format as SheetFormat, pictureStamp(title, ...cells), scale);
      download(
        `${fileStem(cell.model, title.split(":")[0], caveat?.kind ?? "")}.${FORMATS[format].extension}`,
        await blobOf(pieces, format),
      );
      setProblem(undefined);
    } catch (error) {
      setProblem(`The ${format} file could not be made. ${(error as Error).message}`);
    }
  });

  const tools = (
    <>
      <span className="measure">
        {[page.width, page.height].map((pixels) => Math.round(pixels / PIXELS_PER_MM)).join(" × ")} mm
      </span>
      <Segmented label="Preview" options={SIZES} value={size} onChange={setSize} />
      <ExportMenu disabled={!sheet.panels.some(({ chart }) => chart)} formats={SHEET_FORMATS} onExport={save} />
    </>
  );
  return (
    <div className="sweep composed">
      <FigureEditor {...{ cell, plan, sheet }} look={page.look} />
      <Frame
        {...{ title, runs, tools }}
        id={cell.id}
        settings={(sourceOf(cell, cell.panels[0] ?? {}, cells) ?? cell).settings}
        problem={fault ?? problem}
      >
        {/* The writer escapes every label. */}
        <div
          className="preview"
          role="img"
          tabIndex={0}
          aria-label={plainLabel(summary)}
          data-size={size}
          dangerouslySetInnerHTML={{ __html: svg }}
        />
        {cell.note && (
          <figcaption>
            <Label>{cell.note}</Label>
          </figcaption>
        )}
      </Frame>
    </div>
  );
}

/** A cell from an address has not been through the notebook's reader. */
export default function FigureView(props: { cell: FigureCell; active: boolean }) {
  const [issue] = figureSchema.safeParse(props.cell).error?.issues ?? [];
  return issue ? (
    <Notice>This figure cannot be used: its field {issue.path.join(".")} is missing or not valid.</Notice>
  ) : (
    <Figure {...props} />
  );
}
