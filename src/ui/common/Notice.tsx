import { Info, TriangleAlert, X } from "lucide-react";
import type { ReactNode } from "react";

interface Props {
  /** A problem is announced as an alert, and anything else as a status. */
  tone?: "problem" | "info";
  children: ReactNode;
  action?: ReactNode;
  onDismiss?(): void;
}

export function Notice({ tone = "problem", children, action, onDismiss }: Props) {
  return (
    <div className={`notice ${tone}`} role={tone === "problem" ? "alert" : "status"}>
      {tone === "problem" ? <TriangleAlert size={16} /> : <Info size={16} />}
      <div>{children}</div>
      {action}
      {onDismiss && (
        <button className="icon-button" aria-label="Dismiss" onClick={onDismiss}>
          <X size={16} />
        </button>
      )}
    </div>
  );
}
