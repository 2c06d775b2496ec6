/** A new direction counts as dependent when it is this small beside the product that it came from. */
const DEPENDENT = 16 * Number.EPSILON;

/** The least-squares problem of the Arnoldi process, kept triangular by Givens rotations. */
export class HessenbergSystem {
  private readonly columns: number[][] = [];
  private readonly rotations: [cos: number, sin: number][] = [];
  private readonly rightSide: number[];

  constructor(initialResidual: number) {
    this.rightSide = [initialResidual];
  }

  get size(): number {
    return this.columns.length;
  }

  get residual(): number {
    return Math.abs(this.rightSide[this.size]);
  }

  /** Returns false, and changes nothing, if the column would make the system singular. */
  append(h: number[]): boolean {
    const k = this.size;
    const length = Math.sqrt(h.reduce((sum, value) => sum + value * value, 0));
    this.rotations.forEach(([cos, sin], i) => {
      const upper = cos * h[i] + sin * h[i + 1];
      h[i + 1] = cos * h[i + 1] - sin * h[i];
      h[i] = upper;
    });
    const diagonal = Math.hypot(h[k], h[k + 1]);
    if (!(diagonal > DEPENDENT * length)) return false;
    const [cos, sin] = [h[k] / diagonal, h[k + 1] / diagonal];
    h[k] = diagonal;
    this.columns.push(h);
    this.rotations.push([cos, sin]);
    this.rightSide.push(-sin * this.rightSide[k]);
    this.rightSide[k] *= cos;
    return true;
  }

  solve(): number[] {
    const y = this.rightSide.slice(0, this.size);
    for (let j = this.size - 1; j >= 0; j--) {
      y[j] /= this.columns[j][j];
      for (let i = 0; i < j; i++) y[i] -= this.columns[j][i] * y[j];
    }
    return y;
  }
}
