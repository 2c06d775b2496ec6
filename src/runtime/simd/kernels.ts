import { kernelsBase64 } from "./binary.generated";

/** A kernel takes byte addresses into the heap, sizes and scalars; `assembly/` documents each one. */
type Kernel = (...values: (number | boolean)[]) => number;

export type Kernels = Record<
  | "addComplexMultiple"
  | "addComplexRows"
  | "addFiveDiagonals"
  | "addProducts"
  | "addRowsProduct"
  | "addScaled"
  | "addScattered"
  | "addWeightedRows"
  | "bandedTriangularLines"
  | "clear"
  | "collocateDiffusion"
  | "combine2"
  | "combine3"
  | "convolveEachLine"
  | "convolveLines"
  | "crossSums"
  | "dot"
  | "factorBanded"
  | "factorComplexSmoother"
  | "factorFronts"
  | "factorTridiagonal"
  | "filterLines"
  | "fromHalfSpectrum"
  | "lanczosLanes"
  | "massStep"
  | "measureGap"
  | "multiply"
  | "multiplyEntries"
  | "scale"
  | "sineLines"
  | "smallProducts"
  | "solveBanded"
  | "solveDense"
  | "solveFronts"
  | "solveShiftedBlocks"
  | "solveShiftedTriangle"
  | "solveTridiagonal"
  | "spectraOfLines"
  | "subtractThenDot"
  | "sweepComplex"
  | "toHalfSpectrum",
  Kernel
>;

let compiled: WebAssembly.Module | undefined;

/** Throws where WebAssembly, its SIMD or its shared memory is missing. */
export function compileKernels(): WebAssembly.Module {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(kernelsBase64), (byte) => byte.charCodeAt(0)));
  return compiled;
}

export function instantiateKernels(module: WebAssembly.Module, memory: WebAssembly.Memory): Kernels {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernels;
}
