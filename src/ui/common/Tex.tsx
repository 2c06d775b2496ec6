import { memo } from "react";
import { afterFirstPicture } from "../figure/firstPicture";
import { useLoaded } from "./hooks";

let katex: typeof import("katex").default | undefined;

const loadKatex = async () => (katex ??= await afterFirstPicture().then(async () => (await import("katex")).default));

export const Tex = memo(function Tex({ children, large = false }: { children: string; large?: boolean }) {
  const typesetter = useLoaded(loadKatex) ?? katex;
  const html = typesetter?.renderToString(large ? `\\displaystyle ${children}` : children, { throwOnError: false });
  return <span className="tex" dangerouslySetInnerHTML={{ __html: html ?? "" }} />;
});
