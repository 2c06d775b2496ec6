import { create } from "zustand";

export type Theme = "light" | "dark";

const STORAGE_KEY = "pintlab.theme";
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

function preferredTheme(): Theme {
  try {
    const chosen = localStorage.getItem(STORAGE_KEY);
    if (chosen === "light" || chosen === "dark") return chosen;
  } catch {
    // Storage is forbidden in some frames; the system's setting serves.
  }
  return systemIsDark.matches ? "dark" : "light";
}

export const useTheme = create<{ theme: Theme }>(() => ({ theme: preferredTheme() }));

function apply(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  useTheme.setState({ theme });
}

export function chooseTheme(theme: Theme): void {
  apply(theme);
  try {
    localStorage.setItem(STORAGE_KEY, theme);
  } catch {
    // The choice then lasts until the page is closed.
  }
}

apply(preferredTheme());
systemIsDark.addEventListener("change", () => apply(preferredTheme()));
