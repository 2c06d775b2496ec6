// The block preconditioners (35), (38) and (39). Each is a chain of space-time problems in a single field.
import { clear, combine, copy, dot } from "../../numerics/dense/vector";
import { solveSparse } from "../../numerics/sparse/lu/solve";
import { allocate, checkpoint, timed } from "../../runtime/workspace";
import { addProduct } from "../../spacetime/finiteElements/assembly";
import { allocateLevels, levelsOf, type Discretisation, type Level } from "./discretisation";
import { addCoupledRows } from "./equations";
import type { ConstantFactors, FactoredLevel } from "./factors";
import type { MhdParams } from "./parameters";

/** Works in place on its own vector `x`. */
export class BlockPreconditioner {
  readonly x: Float64Array;
  readonly levels: Level[];
  /** Velocities for the extra sweeps of the fuller factorisations. */
  private readonly trial: Level[];
  private readonly potentials: Float64Array[];
  private readonly pressures: Float64Array[];
  private readonly sigma: number;

  constructor(
    private readonly p: MhdParams,
    private readonly d: Discretisation,
    private readonly constant: ConstantFactors,
    readonly blocks: FactoredLevel[],
  ) {
    this.x = allocateLevels(d, blocks.length);
    this.levels = levelsOf(d, this.x);
    const sweepsAgain = p.method === "block-full" || p.method === "block-simplified";
    this.trial = sweepsAgain ? levelsOf(d, allocateLevels(d, blocks.length)) : [];
    this.potentials = [0, 1, 2, 3].map(() => allocate(d.sizes.a));
    this.pressures = [0, 1].map(() => allocate(d.sizes.p));
    this.sigma = p.pressureScaling === "consistent" ? d.tau ** -2 : 1;
  }

  /** x ← P⁻¹x */
  solve(): void {
    const { levels, trial, blocks, constant } = this;
    const { B, Bt, Kj } = this.d.matrices;
    if (this.p.method === "block-full") {
      levels.forEach((x, k) => {
        copy(x.j, trial[k].j);
        solveSparse(constant.Mj, trial[k].j);
        combine(trial[k].u, [-1, x.u]);
        addProduct(trial[k].u, 1, blocks[k].Zj, trial[k].j);
      });
      this.sweepVelocity(trial);
      levels.forEach((x, k) => addProduct(x.a, 1, blocks[k].Y, trial[k].u));
    }
    this.sweepPotential();
    levels.forEach((x, k) => {
      addProduct(x.j, -1, Kj, x.withTop);
      solveSparse(constant.Mj, x.j);
      addProduct(x.u, -1, blocks[k].Zj, x.j);
      addProduct(x.u, -1, blocks[k].Za, x.withTop);
    });
    if (trial.length > 0) {
      levels.forEach((x, k) => copy(x.u, trial[k].u));
      this.sweepVelocity(trial);
      levels.forEach((x, k) => addProduct(x.p, -1, B, trial[k].u));
    }
    this.solvePressure();
    for (const x of levels) addProduct(x.u, -1, Bt, x.p);
    this.sweepVelocity(levels);
  }

  /** The rows of J·x for the pressure and the potential. */
  coupledRows(outs: Pick<Level, "p" | "a">[]): void {
    const { d, levels, blocks } = this;
    timed("products", () => levels.forEach((x, k) => addCoupledRows(d, blocks[k], x, levels[k - 1], outs[k])));
  }

  /** u ← F_u⁻¹u, by time stepping. */
  private sweepVelocity(levels: Level[]): void {
    timed("stepping", () =>
      levels.forEach(({ u }, k) => {
        if (k > 0) addProduct(u, 1, this.d.matrices.Mu, levels[k - 1].u);
        solveSparse(this.blocks[k].velocity, u);
        checkpoint();
      }),
    );
  }

  /** a ← C⁻¹F M⁻¹a with C = F D⁻¹F + τ²cK, a wave equation that reaches back two levels. */
  private sweepPotential(): void {
    const [{ Ma }, { inverseD }] = [this.d.matrices, this.constant];
    // `carried` is what the earlier levels add to the right side, and `massed` is M times the last answer.
    const [carried, massed, given, work] = this.potentials;
    carried.fill(0);
    massed.fill(0);
    this.levels.forEach(({ a }, k) => {
      const { Fa, wave } = this.blocks[k];
      copy(a, given);
      copy(a, work);
      solveSparse(this.constant.Ma, work);
      for (let i = 0; i < work.length; i++) work[i] += inverseD[i] * massed[i];
      copy(carried, a);
      addProduct(a, 1, Fa, work);
      solveSparse(wave, a);
      if (k === this.levels.length - 1) return;
      combine(work, [-1, massed]);
      addProduct(work, 1, Fa, a);
      for (let i = 0; i < work.length; i++) work[i] *= inverseD[i];
      combine(carried, [-1, given]);
      addProduct(carried, 1, Ma, work);
      addProduct(massed.fill(0), 1, Ma, a);
    });
  }

  /** p ← −σ M⁻¹F K⁺p, where K⁺ gives the Neumann problem's solution of mean zero. */
  private solvePressure(): void {
    const { meanPressure } = this.d;
    this.levels.forEach(({ p }, k) => {
      const [z, before] = [this.pressures[k % 2], this.pressures[(k + 1) % 2]];
      let sum = 0;
      for (let i = 0; i < p.length; i++) sum += p[i];
      combine(z, [1, p], [-sum, meanPressure]);
      solveSparse(this.constant.Kp, z.subarray(0, -1));
      z[z.length - 1] = 0;
      const mean = dot(meanPressure, z);
      for (let i = 0; i < z.length; i++) z[i] -= mean;
      addProduct(clear(p), -this.sigma, this.blocks[k].Fp, z);
      solveSparse(this.constant.Mp, p);
      if (k > 0) combine(p, [1, p], [this.sigma, before]);
    });
  }
}
