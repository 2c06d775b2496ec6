// The cartesian bundle ships no types. Its interface is that of the full one.
declare module "plotly.js-cartesian-dist-min" {
  import * as Plotly from "plotly.js-dist-min";
  export default Plotly;
}
