import "@fontsource-variable/inter/wght.css";
import "@fontsource-variable/source-serif-4/wght.css";
import "@fontsource-variable/source-serif-4/wght-italic.css";
import "katex/dist/katex.min.css";
import "./styles/base.css";
import "./styles/gallery.css";
import "./styles/prose.css";
import "./styles/experiment.css";
import "./styles/controls.css";
import "./styles/figure.css";
import "./styles/panels.css";
import "./styles/notebook.css";
import "./styles/modes.css";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { App } from "./App";
import { keepForOffline } from "./offline";

if (import.meta.env.PROD) keepForOffline();

createRoot(document.getElementById("root") as HTMLElement).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
