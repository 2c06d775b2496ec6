import katex from "katex";
import { memo } from "react";

export const Tex = memo(function Tex({ children, large = false }: { children: string; large?: boolean }) {
  const html = katex.renderToString(large ? `\\displaystyle ${children}` : children, { throwOnError: false });
  return <span className="tex" dangerouslySetInnerHTML={{ __html: html }} />;
});
