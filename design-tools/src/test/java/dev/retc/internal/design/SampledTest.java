package dev.retc.internal.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.retc.internal.problem.Plant;
import java.util.Optional;
import java.util.OptionalDouble;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

class SampledTest {
  private static Sampled sample(double period, double[][] a, double... b) {
    return Sampled.of(
        Plant.of(
            true,
            OptionalDouble.of(period),
            new SimpleMatrix(a),
            new SimpleMatrix(b),
            Optional.empty()));
  }

  @Test
  void doubleIntegratorIsExactThoughSingular() {
    Sampled plant = sample(0.5, new double[][] {{0, 1}, {0, 0}}, 0, 1);
    assertThat(plant.a().getDDRM().data).containsExactly(1, 0.5, 0, 1);
    assertThat(plant.b().getDDRM().data).containsExactly(0.125, 0.5);
  }

  @Test
  void oscillatorRotates() {
    Sampled plant = sample(7, new double[][] {{0, 1}, {-1, 0}}, 0, 1);
    assertThat(plant.a().get(0, 1)).isCloseTo(Math.sin(7), within(1e-14));
    assertThat(plant.b().get(0)).isCloseTo(1 - Math.cos(7), within(1e-14));
  }

  @Test
  void stiffPoleLeavesTheSlowOneAccurate() {
    Sampled plant = sample(0.1, new double[][] {{-1e6, 0}, {0, -0.3}}, 1e6, 1);
    assertThat(plant.a().get(0, 0)).isCloseTo(0, within(1e-15));
    assertThat(plant.b().get(0)).isCloseTo(1, within(1e-14));
    assertThat(plant.a().get(1, 1)).isCloseTo(Math.exp(-0.03), withinPercentage(1e-13));
  }
}
