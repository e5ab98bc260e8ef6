package dev.retc.internal.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.retc.internal.Examples;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.sim.Baselines;
import dev.retc.internal.sim.Policy;
import dev.retc.internal.sim.Simulator;
import java.util.ArrayList;
import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExpectedNoiseTest {
  private static final int STEPS = 60_000;

  /** Measures how far the z that is planned from lands from where the last step predicted it. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "scenario.delay=0",
        "scenario.delay=1",
        "scenario.measurement_noise=[0.01,1]",
        "plant.C=[[1,0]]",
        "plant.C=[[1,0]] scenario.measurement_noise=1e-3",
        "plant.C=[[1,0]] scenario.measurement_resolution=0.02 scenario.delay=1",
        "plant.C=[[1,0]] scenario.measurement_noise=1e-4 observer.offset_free=true",
        "plant.C=[[1,0]] scenario.measurement_resolution=0.01 observer.offset_free=true scenario.delay=1"
      })
  void autoIsTheCovarianceOfWhatMovesTheControllersState(String overrides) {
    Problem problem =
        ProblemReader.read(Examples.resource("noise/motor.toml")).overridden(overrides.split(" "));
    SimpleMatrix held = Sampled.of(problem).held();
    Policy periodic = new Baselines(problem).periodic();
    List<SimpleMatrix> surprises = new ArrayList<>();
    SimpleMatrix[] before = {new SimpleMatrix(3, 1)};
    Policy.Rule watching =
        (controller, measurement, step, update) -> {
          periodic.rule().decide(controller, measurement, step, update);
          double w = step.u[0] - controller.targetInput(0);
          SimpleMatrix z =
              new SimpleMatrix(new double[] {controller.estimate(0), controller.estimate(1), w});
          z = problem.scenario().delay() > 0 ? held.mult(z) : z;
          surprises.add(z.minus(held.mult(before[0])));
          z.set(2, step.transmit ? update[0] - controller.targetInput(0) : w);
          before[0] = z;
        };
    Simulator.run(problem, new Policy(periodic.compiled(), watching), STEPS);
    SimpleMatrix measured =
        surprises.stream()
            .map(s -> s.mult(s.transpose()))
            .reduce(SimpleMatrix::plus)
            .orElseThrow()
            .divide(STEPS);

    SimpleMatrix derived = ExpectedNoise.derived(problem);

    for (int i = 0; i < 3; i++) {
      for (int j = 0; j < 3; j++) {
        double scale = Math.sqrt(derived.get(i, i) * derived.get(j, j));
        assertThat(measured.get(i, j)).isCloseTo(derived.get(i, j), within(0.04 * scale + 1e-20));
      }
    }
    assertThat(derived.get(1, 1)).isPositive();
  }
}
