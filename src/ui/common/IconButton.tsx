import type { LucideIcon } from "lucide-react";
import type { ComponentProps } from "react";

interface Props extends ComponentProps<"button"> {
  icon: LucideIcon;
  label: string;
  /** Show the label beside the icon, where there is room. */
  worded?: boolean;
}

export function IconButton({ icon: Icon, label, worded, ...button }: Props) {
  return (
    <button className={worded ? "quiet worded" : "icon-button"} aria-label={label} title={label} {...button}>
      <Icon size={15} />
      {worded && <span>{label}</span>}
    </button>
  );
}
