import { useMemo, useState, type CSSProperties } from "react";
import { chartContent } from "../../figures/content";
import { Label } from "../common/Label";
import { Tex } from "../common/Tex";
import { FigureFrame } from "../figure/FigureFrame";
import { payoff, type Timing } from "./payoff";

/** In microseconds. */
const LATENCIES = [0, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000];

export function WillItPay({ subject, timings, stepping }: { subject: string; timings: Timing[]; stepping: Timing }) {
  const [stop, setStop] = useState(LATENCIES.indexOf(10));
  const { chart, verdict } = useMemo(() => payoff(timings, stepping, LATENCIES[stop] / 1e6), [timings, stepping, stop]);
  const latency = `${LATENCIES[stop]} µs`;
  const content = useMemo(
    () => chartContent({ ...chart, caption: `Marks are measured. Lines are the model, with c = ${latency}.` }),
    [chart, latency],
  );
  const slider = (
    <label className="scrubber" data-parameter="communication">
      <span>Communication</span>
      <input
        type="range"
        role="slider"
        aria-label="Communication"
        aria-valuetext={latency}
        max={LATENCIES.length - 1}
        value={stop}
        style={{ "--fill": stop / (LATENCIES.length - 1) } as CSSProperties}
        onChange={(event) => setStop(Number(event.target.value))}
      />
      <span className="number">{latency}</span>
    </label>
  );
  return (
    <>
      <div className="payoff">
        <FigureFrame
          title="Will it pay?"
          {...{ subject, content }}
          provenance={undefined}
          state="current"
          dragging={false}
          footer={slider}
        />
      </div>
      <p className="caption">
        <strong>Projection, not a measurement:</strong> on p cores a run takes{" "}
        <Tex>{String.raw`T_0 + \sum_k T_k \lceil n_k/p \rceil / n_k + c\,N \lceil \log_2 p \rceil`}</Tex>. Loop k has{" "}
        <Tex>n_k</Tex> independent pieces and took <Tex>T_k</Tex> on one thread, over all of this run’s iterations.{" "}
        <Tex>T_0</Tex> is the rest, N counts the loops that ran, and c is one round of communication. Stepping stays on
        one core, and memory bandwidth is ignored.
      </p>
      <p className="conclusion">
        <Label>{verdict}</Label>
      </p>
    </>
  );
}
