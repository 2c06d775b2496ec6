import { memo } from "react";
import ReactMarkdown, { defaultUrlTransform, type Components } from "react-markdown";
import rehypeKatex from "rehype-katex";
import remarkGfm from "remark-gfm";
import remarkMath from "remark-math";
import { isPicture, PICTURE_SCHEME, withDollars } from "../../notebook/notes";

interface Props {
  children: string;
  /** Data URLs, by the name that follows `picture:` in the text. */
  pictures?: Record<string, string>;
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
  data?: object;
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

const ANSWER = /^\[!answer\]\s*/i;

/** A quotation that begins with `[!answer]` is folded away. */
function foldAnswers(branch: Branch): void {
  branch.children?.forEach(foldAnswers);
  const first = branch.type === "blockquote" ? branch.children?.[0]?.children?.[0] : undefined;
  if (!first?.value || !ANSWER.test(first.value)) return;
  first.value = first.value.replace(ANSWER, "");
  branch.data = { hName: "details" };
  branch.children?.unshift({
    type: "paragraph",
    data: { hName: "summary" },
    children: [{ type: "text", value: "Answer" }],
  });
}
const answers = () => foldAnswers;

/** Markdown with mathematics. Raw HTML stays text, and nothing is loaded from anywhere. */
export const Markdown = memo(function Markdown({ children, pictures, onTry }: Props) {
  const components: Components = {
    img({ alt, src = "" }) {
      const source = src.startsWith(PICTURE_SCHEME) && pictures?.[src.slice(PICTURE_SCHEME.length)];
      return isPicture(source) ? <img src={source} alt={alt} /> : <em>[image{alt && `: ${alt}`}]</em>;
    },
    table: ({ children: rows }) => (
      <div className="table-scroll" tabIndex={0}>
        <table>{rows}</table>
      </div>
    ),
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
        remarkPlugins={[remarkMath, [remarkGfm, { singleTilde: false }], limitNesting, answers]}
        urlTransform={(url) => (url.startsWith(PICTURE_SCHEME) ? url : defaultUrlTransform(url))}
        rehypePlugins={[[rehypeKatex, KATEX_LIMITS]]}
        components={components}
      >
        {withDollars(children)}
      </ReactMarkdown>
    </div>
  );
});
