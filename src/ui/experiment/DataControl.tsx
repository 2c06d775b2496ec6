import { X } from "lucide-react";
import { useEffect, useRef, useState } from "react";
import { readInWorker } from "../../../workers/reader";
import type { Offer } from "../../formats/arrays/part";
import { headerOf, identityOf } from "../../formats/dataset";
import { checkFileSize } from "../../model/data";
import type { Model } from "../../model/model";
import { bytesText } from "../../formats/numberText";
import type { DataParameter, Params, Value } from "../../model/parameter";
import { fileSettings } from "../../notebook/edits";
import { download } from "../common/download";
import { useLatest, useTask } from "../common/hooks";
import { IconButton } from "../common/IconButton";
import { dataTargets, pastedFile } from "../dataTargets";
import { DataPreview } from "./DataPreview";

interface Props {
  model: Model;
  name: string;
  params: Params;
  onSet(name: string, value: Value): void;
}

/** Takes a file by drop, chooser or paste. A file that cannot be read changes nothing. */
export function DataControl({ model, name, params, onSet }: Props) {
  const parameter = model.parameters[name] as DataParameter;
  const { label, file: format } = parameter;
  const [element, chooser] = [useRef<HTMLDivElement>(null), useRef<HTMLInputElement>(null)];
  const [pasted, setPasted] = useState<string>();
  // The file stays at hand while the box holds what was read from it, so that another part can be taken.
  const [offered, setOffered] = useState<Offer & { file: File; beside: Value }>();
  const offer = offered?.beside === identityOf(params[name]) ? offered : undefined;
  const task = useTask();
  const header = headerOf(params[name]);
  const holds = header?.name;

  const settingsWith = useLatest((value: string) => fileSettings(model, params, name, value));
  const take = useLatest((file: File, wanted?: string) =>
    task.start(async (signal) => {
      element.current?.scrollIntoView({ block: "nearest" });
      checkFileSize(parameter, file.name, file.size);
      const { value, problem, offer: made } = await readInWorker(model.id, name, file, wanted);
      if (signal.aborted) return;
      // A file that offers sheets and then columns keeps both within reach.
      const earlier = wanted && offer ? offer.options : [];
      const options = [
        ...new Map([...earlier, ...(made?.options ?? [])].map((option) => [option.name, option])).values(),
      ];
      const show = (held: Value, meant?: string) =>
        setOffered(made && { ...made, options, meant, file, beside: identityOf(held) });
      show(params[name]);
      if (problem) throw new Error(problem);
      if (!value) return;
      for (const entry of Object.entries(settingsWith(value))) onSet(...entry);
      show(value, made?.meant);
      setPasted(undefined);
    }),
  );
  useEffect(() => {
    const target = element.current as HTMLElement;
    dataTargets.set(target, { label, holds, take });
    return () => void dataTargets.delete(target);
  }, [element, label, holds, take]);
  // As a task, so that the message about an earlier file goes too.
  const remove = () => task.start(async () => onSet(name, ""));
  const saveSample = () =>
    task.start(async () =>
      download(`sample-${name}.${format.extension}`, new Blob([(await format.codec()).sample(params)])),
    );

  return (
    <div
      className="data-control"
      data-parameter={name}
      ref={element}
      role="group"
      aria-label={label}
      aria-busy={task.running}
    >
      <div className="heading" title={`A file of up to ${bytesText(format.largest)} with ${format.content}`}>
        <span>{label}</span>
        <button className="quiet" onClick={() => chooser.current?.click()}>
          Choose
        </button>
        <button
          className="quiet"
          aria-expanded={pasted !== undefined}
          onClick={() => setPasted(pasted === undefined ? "" : undefined)}
        >
          Paste
        </button>
        <button className="quiet" title="Download a sample file" onClick={saveSample}>
          Sample
        </button>
      </div>
      <input
        type="file"
        hidden
        ref={chooser}
        aria-label={`${label}, file`}
        onChange={({ target }) => {
          if (target.files?.[0]) void take(target.files[0]);
          target.value = "";
        }}
      />
      {pasted !== undefined && (
        <>
          <textarea
            autoFocus
            aria-label={`${label}, text`}
            placeholder={`Paste ${format.content}`}
            rows={5}
            spellCheck={false}
            value={pasted}
            onChange={(event) => setPasted(event.target.value)}
          />
          <button disabled={!pasted.trim()} onClick={() => take(pastedFile(pasted))}>
            Use this text
          </button>
        </>
      )}
      {(header || task.running) && (
        <div className="loaded">
          <p role="status">
            {task.running ? (
              "Reading…"
            ) : (
              <>
                <b>{header?.name}</b> {header?.summary}
              </>
            )}
          </p>
          <IconButton icon={X} label={`Remove ${label.toLowerCase()}`} onClick={task.running ? task.cancel : remove} />
        </div>
      )}
      {offer && (
        <label className="part">
          <span>{offer.meant ? "Read" : `${offer.file.name}: ${offer.question}`}</span>
          <select
            aria-label={`${label}, part of the file`}
            value={offer.meant ?? ""}
            onChange={({ target }) => take(offer.file, target.value)}
          >
            <option value="" disabled hidden>
              Choose…
            </option>
            {offer.options.map((option) => (
              <option key={option.name} value={option.name}>
                {option.name}
                {option.about && ` (${option.about})`}
              </option>
            ))}
          </select>
        </label>
      )}
      {header && !task.running && <DataPreview value={String(params[name])} />}
      {task.error && (
        <p className="problem" role="alert">
          {task.error} {header && "The previous data were kept."}
        </p>
      )}
    </div>
  );
}
