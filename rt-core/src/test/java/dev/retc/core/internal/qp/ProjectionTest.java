package dev.retc.core.internal.qp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.loop.RandomDesign;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ProjectionTest {
  /** The point is the optimum plus a positive sum of the normals that are active there. */
  @ParameterizedTest
  @MethodSource(RandomDesign.SEEDS)
  void findsAPlantedOptimumAmongRepeatedRows(int seed) {
    Random random = new Random(seed);
    int length = 1 + seed % 6;
    int active = 1 + random.nextInt(length);
    double[] optimum = random.doubles(length, -1, 1).toArray();
    double[] point = optimum.clone();
    Matrix rows = new Matrix(4 * length, length);
    double[] upper = new double[rows.rows()];
    for (int i = 0; i < rows.rows(); i += 2) {
      double[] row = rows.row(i);
      Arrays.setAll(row, j -> random.nextGaussian());
      Vectors.scale(row, Math.signum(Vectors.dot(row, optimum, length)), length);
      upper[i] = Vectors.dot(row, optimum, length) + (i < 2 * active ? 0 : random.nextDouble());
      Vectors.add(point, i < 2 * active ? 0.1 + random.nextDouble() : 0, row, length);
      Vectors.add(rows.row(i + 1), 1e6, row, length);
      upper[i + 1] = 1e6 * upper[i];
    }
    double[] lower = new double[upper.length];
    Arrays.fill(lower, Double.NEGATIVE_INFINITY);

    assertThat(new Projection(rows).project(point, new double[upper.length], lower, upper))
        .isTrue();
    assertThat(point).containsExactly(optimum, within(1e-8));
  }

  @Test
  void emptySetLeavesThePointAlone() {
    double[] point = {5};
    Projection twice = new Projection(Matrix.of(new double[] {1}, new double[] {1}));
    assertThat(
            twice.project(point, new double[] {0, 3}, new double[] {-1, -1}, new double[] {1, 1}))
        .isFalse();
    assertThat(point).containsExactly(5);
  }
}
