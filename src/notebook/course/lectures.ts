export const LECTURES = {
  "alpha-circulants": {
    title: "All-at-once systems and α-circulants",
    summary: "Why stepping cannot be shared out, how a circle in time can, and what α costs.",
  },
  "beyond-eigenvalues": {
    title: "Why eigenvalues are not enough",
    summary: "Pseudospectra, the field of values, and GMRES one step at a time.",
  },
  memory: {
    title: "Equations with memory",
    summary: "A fractional derivative fills the triangle. Four ways to live with that.",
  },
  map: {
    title: "A map of the eighteen papers",
    summary: "Which method suits which problem, and where each one breaks.",
  },
};

export const isLecture = (name: string): name is keyof typeof LECTURES => Object.hasOwn(LECTURES, name);
