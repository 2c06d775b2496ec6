import { tabulate } from "../dense/vector";

const DEGREE = 7;
const NODES = tabulate(DEGREE + 1, (k) => Math.cos(((k + 0.5) * Math.PI) / (DEGREE + 1)));
/** A piece holds its centre and its coefficients. */
const STRIDE = DEGREE + 2;
const PIECES_PER_OCTAVE = 16;

const double = new Float64Array(1);
/** Its last word is the sign, the exponent and the first four bits of the mantissa: the number of a piece. */
const words = new Uint16Array(double.buffer);

/** The coefficients of 1, t, t², … in the polynomial that takes these values at these points. */
function monomials(points: Float64Array, values: Float64Array): Float64Array {
  const c = values.slice();
  for (let k = 1; k <= DEGREE; k++) {
    for (let i = DEGREE; i >= k; i--) c[i] = (c[i] - c[i - 1]) / (points[i] - points[i - k]);
  }
  for (let k = DEGREE - 1; k >= 0; k--) for (let i = k; i < DEGREE; i++) c[i] -= points[k] * c[i + 1];
  return c;
}

/**
 * A costly function of x > 0 as polynomials of degree 7 on sixteen pieces of each octave from 2^−octaves to
 * 2^octaves; beyond them it is called itself. A value costs fifteen operations and no logarithm. It is good to
 * round-off if f is analytic in the right half-plane and varies there no faster than x⁸ or 1/x.
 */
export class OctaveTable {
  private readonly firstPiece: number;
  private readonly pieces: Float64Array;

  constructor(
    private readonly f: (x: number) => number,
    octaves: number,
  ) {
    this.firstPiece = (1023 - octaves) * PIECES_PER_OCTAVE;
    this.pieces = new Float64Array(2 * octaves * PIECES_PER_OCTAVE * STRIDE);
    for (let piece = 0; piece < 2 * octaves * PIECES_PER_OCTAVE; piece++) {
      const radius = 2 ** (Math.floor(piece / PIECES_PER_OCTAVE) - octaves) / (2 * PIECES_PER_OCTAVE);
      const centre = radius * (2 * (PIECES_PER_OCTAVE + (piece % PIECES_PER_OCTAVE)) + 1);
      const points = NODES.map((node) => centre + radius * node);
      const offsets = points.map((x) => x - centre);
      this.pieces[piece * STRIDE] = centre;
      this.pieces.set(monomials(offsets, points.map(f)), piece * STRIDE + 1);
    }
  }

  at(x: number): number {
    double[0] = x;
    const c = this.pieces;
    const i = (words[3] - this.firstPiece) * STRIDE;
    if (i < 0 || i >= c.length) return this.f(x);
    const t = x - c[i];
    const square = t * t;
    const low = c[i + 1] + t * c[i + 2] + square * (c[i + 3] + t * c[i + 4]);
    const high = c[i + 5] + t * c[i + 6] + square * (c[i + 7] + t * c[i + 8]);
    return low + square * square * high;
  }
}
