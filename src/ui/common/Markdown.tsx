import { memo } from "react";
import ReactMarkdown, { type Components } from "react-markdown";
import rehypeKatex from "rehype-katex";
import remarkMath from "remark-math";

interface Props {
  children: string;
  /** Follows a link of the form `?key=value`. */
  onTry?(query: string): void;
}

const KATEX_LIMITS = { maxSize: 20, maxExpand: 500, strict: false };

/** Markdown with mathematics. Raw HTML stays text, and nothing is loaded from anywhere. */
export const Markdown = memo(function Markdown({ children, onTry }: Props) {
  const components: Components = {
    img: ({ alt }) => <em>[image{alt && `: ${alt}`}]</em>,
    a({ href = "", children: text }) {
      if (href.startsWith("?") && onTry) {
        return (
          <button className="try" title="Set the controls" onClick={() => onTry(href.slice(1))}>
            {text}
          </button>
        );
      }
      if (href.startsWith("#/")) return <a href={href}>{text}</a>;
      if (!/^(https?|mailto):/i.test(href)) return <span>{text}</span>;
      return (
        <a href={href} target="_blank" rel="noreferrer">
          {text}
        </a>
      );
    },
  };
  return (
    <div className="prose">
      <ReactMarkdown remarkPlugins={[remarkMath]} rehypePlugins={[[rehypeKatex, KATEX_LIMITS]]} components={components}>
        {children}
      </ReactMarkdown>
    </div>
  );
});
