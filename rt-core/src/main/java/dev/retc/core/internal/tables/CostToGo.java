package dev.retc.core.internal.tables;

import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Specification;
import java.util.Arrays;

/**
 * The Riccati recursion of a schedule without constraints, whose cost from step t on is z'S_t z.
 * Allocates nothing once built.
 */
public final class CostToGo {
  /** After {@link #send}: F with |FΔ|² the cost of an update that is Δ from the best. */
  public final Matrix curvatureRoot;

  private final Specification spec;
  private final int size;
  private final Matrix scratch;

  public CostToGo(Specification spec) {
    this.spec = spec;
    size = spec.size;
    scratch = new Matrix(size, size);
    curvatureRoot = new Matrix(spec.inputs, spec.inputs);
  }

  /** S ← W + H' · next · H, the cost of a hold. The two may be the same matrix. */
  public void hold(Matrix next, Matrix s) {
    Matrix held = spec.heldStep;
    for (int i = 0; i < size; i++) {
      Arrays.fill(scratch.row(i), 0);
      for (int k = 0; k < size; k++) {
        Vectors.add(scratch.row(i), next.row(i)[k], held.row(k), size);
      }
    }
    s.put(0, 0, spec.stageWeight);
    for (int i = 0; i < size; i++) {
      for (int k = 0; k < size; k++) {
        Vectors.add(s.row(i), held.row(k)[i], scratch.row(k), size);
      }
    }
  }

  /**
   * Turns the cost of a hold into that of a send: the Schur complement, one input at a time, or the
   * hold's if the update is lost.
   */
  public void send(Matrix s) {
    scratch.put(0, 0, s);
    for (int q = size - 1; q >= spec.states; q--) {
      double[] pivot = s.row(q);
      double[] root = curvatureRoot.row(q - spec.states);
      for (int j = spec.states; j <= q; j++) {
        root[j - spec.states] = pivot[j] / Math.sqrt(pivot[q]);
      }
      for (int i = 0; i < q; i++) {
        Vectors.add(s.row(i), -pivot[i] / pivot[q], pivot, q);
        s.row(i)[q] = 0;
      }
      Arrays.fill(pivot, 0);
    }
    for (int i = 0; spec.loss > 0 && i < size; i++) {
      Vectors.scale(s.row(i), 1 - spec.loss, size);
      Vectors.add(s.row(i), spec.loss, scratch.row(i), size);
    }
  }
}
