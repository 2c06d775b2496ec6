export { factorBanded, solveBanded } from "./banded";
export { addComplexMultiple, addProducts, crossSums } from "./pointwise";
export { convolveEachLine, spectraOfLines } from "./convolutions";
export { addWeightedRows, bandedTriangularLines } from "./history";
export { multiply } from "./product";
export { smallProducts } from "./smallProduct";
export { addRowsProduct } from "./sparseProduct";
export { convolveLines, filterLines, fromHalfSpectrum, sineLines, toHalfSpectrum } from "./transforms";
export { addFiveDiagonals, addScaled, clear, combine2, combine3, dot, scale, subtractThenDot } from "./vector";
