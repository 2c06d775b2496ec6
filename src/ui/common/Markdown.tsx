import { memo } from "react";
import ReactMarkdown, { type Components } from "react-markdown";
import rehypeKatex from "rehype-katex";
import remarkMath from "remark-math";

interface Props {
  children: string;
  /** Follows a link of the form `?key=value`. */
  onTry?(query: string, link: HTMLElement): void;
}

const KATEX_LIMITS = { maxSize: 20, maxExpand: 500, strict: false };

/** Typesetting recurses, so quotes or lists within thousands of others would overflow the stack. */
const DEEPEST = 24;

interface Branch {
  type: string;
  value?: string;
  children?: Branch[];
  position?: { start: { offset?: number }; end: { offset?: number } };
}

/** Shows whatever is nested deeper as it was typed. */
const limitNesting = () => (tree: Branch, source: { toString(): string }) => {
  let level = [tree];
  for (let depth = 0; depth < DEEPEST; depth++) level = level.flatMap((branch) => branch.children ?? []);
  for (const branch of level.filter(({ children }) => children)) {
    const value = source.toString().slice(branch.position?.start.offset, branch.position?.end.offset);
    Object.assign(branch, { type: "text", value, children: undefined });
  }
};

/** Markdown with mathematics. Raw HTML stays text, and nothing is loaded from anywhere. */
export const Markdown = memo(function Markdown({ children, onTry }: Props) {
  const components: Components = {
    img: ({ alt }) => <em>[image{alt && `: ${alt}`}]</em>,
    a({ href = "", children: text }) {
      if (href.startsWith("?") && onTry) {
        return (
          <button
            className="try"
            title="Set the controls"
            onClick={(event) => onTry(href.slice(1), event.currentTarget)}
          >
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
      <ReactMarkdown
        remarkPlugins={[remarkMath, limitNesting]}
        rehypePlugins={[[rehypeKatex, KATEX_LIMITS]]}
        components={components}
      >
        {children}
      </ReactMarkdown>
    </div>
  );
});
