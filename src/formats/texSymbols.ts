// The TeX that a label may hold. It becomes Unicode on the way in, so that no command ever reaches a file as typed.

/** Characters by the name of their command. */
// prettier-ignore
export const TEX_SYMBOLS: Readonly<Record<string, string>> = {
  alpha: "α", beta: "β", gamma: "γ", delta: "δ", varepsilon: "ε", epsilon: "ϵ", zeta: "ζ", eta: "η", theta: "θ",
  vartheta: "ϑ", iota: "ι", kappa: "κ", lambda: "λ", mu: "μ", nu: "ν", xi: "ξ", pi: "π", rho: "ρ", sigma: "σ", tau: "τ",
  upsilon: "υ", varphi: "φ", phi: "ϕ", chi: "χ", psi: "ψ", omega: "ω", Gamma: "Γ", Delta: "Δ", Theta: "Θ", Lambda: "Λ",
  Xi: "Ξ", Pi: "Π", Sigma: "Σ", Phi: "Φ", Psi: "Ψ", Omega: "Ω", ell: "ℓ", times: "×", cdot: "·", pm: "±", infty: "∞",
  to: "→", surd: "√", int: "∫", sum: "∑", partial: "∂", nabla: "∇", lceil: "⌈", rceil: "⌉", lfloor: "⌊", rfloor: "⌋",
  langle: "⟨", rangle: "⟩", leq: "≤", le: "≤", geq: "≥", ge: "≥", neq: "≠", approx: "≈", sim: "∼", propto: "∝", in: "∈",
  otimes: "⊗", ast: "∗", dagger: "†", "|": "‖",
};

const ACCENTS: Record<string, string> = { hat: "\u0302", tilde: "\u0303", bar: "\u0304" };

const withSymbols = (text: string) =>
  text.replace(/\\([a-zA-Z]+|\|)/g, (command, name: string) =>
    Object.hasOwn(TEX_SYMBOLS, name) ? TEX_SYMBOLS[name] : command,
  );

/** A formula as a label, in which `_{…}` and `^{…}` are all the markup there is. */
export const mathLabel = (tex: string): string =>
  withSymbols(tex)
    .replace(/\\(?:mathrm|mathcal|mathbf|text|operatorname)\{([^{}]*)\}/g, "$1")
    .replace(/\\t?frac\{([^{}]*)\}\{([^{}]*)\}/g, "$1/$2")
    .replace(
      /\\(hat|tilde|bar) ?(?:\{(.)\}|(\P{ASCII})|(?<= )(\w))/gu,
      (_, accent: string, a, b, c) => (a ?? b ?? c) + ACCENTS[accent],
    )
    .replace(/([_^])([^{}\\\s])/gu, "$1{$2}")
    .replace(/\\[,; ]/g, " ")
    .replaceAll("-", "−");

/** What a user typed, as a label. Known symbols count anywhere, `x_1` between dollar signs, and the rest is text. */
export const typedLabel = (typed: string): string =>
  typed
    .replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\ufffe\uffff]/gu, " ")
    .split(/\$(?=\S)([^$]*[^$\s])\$(?!\d)/)
    .map((part, i) => (i % 2 ? mathLabel(part) : withSymbols(part)))
    .join("");
