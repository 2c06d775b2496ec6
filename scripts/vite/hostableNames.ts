import type { Plugin } from "vite";

/** GitHub Pages from a branch drops files whose names begin like this, and one missing file ends offline use. */
const DROPPED = /(^|\/)[_.#~]/;

export const hostableNames = (): Plugin => ({
  name: "hostable-names",
  generateBundle: {
    order: "post",
    handler(_options, bundle) {
      const dropped = Object.keys(bundle).filter((name) => DROPPED.test(name));
      if (dropped.length > 0) this.error(`Some hosts would not serve ${dropped.join(", ")}.`);
    },
  },
});
