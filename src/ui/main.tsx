// Later styles override earlier ones.
import "@fontsource-variable/source-serif-4/wght.css";
import "@fontsource-variable/source-serif-4/wght-italic.css";
import "katex/dist/katex.min.css";
import "./fonts/fonts.css";
import "./styles/base.css";
import "./styles/gallery.css";
import "./styles/prose.css";
import "./styles/experiment.css";
import "./styles/controls.css";
import "./styles/figure.css";
import "./styles/panels.css";
import "./styles/notebook.css";
import "./styles/modes.css";
import "./styles/enlarged.css";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { startAhead } from "../../workers/solverThread";
import { App } from "./App";
import { keepForOffline } from "./offline";
import { useRoute } from "./route";

if (import.meta.env.PROD) keepForOffline();
// A paper's workers get ready while its page is still being fetched.
const [section, model] = useRoute.getState().route.path;
if (section === "model") startAhead(model);

createRoot(document.getElementById("root") as HTMLElement).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
