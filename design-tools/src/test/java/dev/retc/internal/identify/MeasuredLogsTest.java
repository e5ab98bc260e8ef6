package dev.retc.internal.identify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;

import dev.retc.internal.Examples;
import dev.retc.internal.design.Sampled;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Problem;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Public measurements of real rigs, which are kept beside the project. */
@Tag("slow")
class MeasuredLogsTest {
  private static final Path LOGS = Examples.ROOT.resolve("../shared/outside/logs");

  /** A log, its columns, and the fit of Octave's subspace methods on its last two fifths. */
  private record Case(String file, String input, String output, double octave) {}

  private static final List<Case> CASES =
      List.of(
          new Case("heat.mat", "2", "1", 89.8),
          new Case("motor.mat", "u", "y", 84.5),
          new Case("exchanger.csv", "q", "th", 64.6),
          new Case("robot-arm.csv", "u", "y", 96.7),
          new Case("lamp.dat", "2", "3", 94.2),
          new Case("aero.txt", "u", "y", 19.8));

  private static Log read(String file, String inputs, String outputs) {
    assumeThat(LOGS).as("the measured logs are not here").isDirectory();
    return new LogReader(
            List.of(inputs.split(",")),
            List.of(outputs.split(",")),
            Optional.empty(),
            OptionalDouble.empty())
        .read(List.of(LOGS.resolve(file)));
  }

  private static double fit(Identified model, double[] u, double[] y, boolean withDirectTerm) {
    return 100
        * (1
            - Samples.rms(Replay.errors(model, u, y, withDirectTerm), 0)
                / Samples.rms(y, Samples.mean(y)));
  }

  /** Octave's models may have a direct term too. The mean is taken without. */
  @Test
  void fitsAreNearOctavesAndBetterOnAverage() {
    double lead = 0;
    for (Case each : CASES) {
      Log log = read(each.file, each.input, each.output);
      int split = 3 * log.length() / 5;
      Log.Stretch first =
          new Log.Stretch(
              new double[][] {Arrays.copyOf(log.input(0), split)},
              new double[][] {Arrays.copyOf(log.output(0), split)});
      Identified model =
          Identified.from(
              new Log(log.period(), log.inputs(), log.outputs(), List.of(first), List.of()),
              OptionalInt.empty());
      double[] u = Arrays.copyOfRange(log.input(0), split, log.length());
      double[] y = Arrays.copyOfRange(log.output(0), split, log.length());
      // The figures that docs/identify.md quotes.
      System.out.printf(
          "%s: order %d, fit %.1f, %.1f without a direct term%n",
          each.file, model.order(), fit(model, u, y, true), fit(model, u, y, false));

      assertThat(fit(model, u, y, true)).as(each.file).isGreaterThan(each.octave - 5);
      assertThat(
              !each.file.equals("aero.txt")
                  || String.join("", model.warnings()).contains("far from linear"))
          .isTrue();
      lead += fit(model, u, y, false) - each.octave;
    }
    assertThat(lead).isPositive();
  }

  @Test
  void modelFromAStepPredictsASine() {
    Identified model = Identified.from(read("tclab-step.csv", "Q1", "T1"), OptionalInt.empty());
    Log sine = read("tclab-sine.csv", "Q1", "T1");
    Sampled plant = Sampled.of(model.plant(), model.pastInputs());
    SimpleMatrix c = Matrices.padded(model.plant().outputMap(), 1, plant.states());
    SimpleMatrix x = new SimpleMatrix(plant.states(), 1);
    double[] y = sine.output(0);
    double[] u = sine.input(0);
    double[] miss = new double[y.length];
    for (int k = 0; k < y.length; k++) {
      miss[k] = y[k] - y[0] - c.dot(x);
      x = plant.a().mult(x).plus(u[k], plant.b());
    }
    System.out.printf(
        "tclab-sine.csv: order %d, %.2f from rest%n", model.order(), Samples.rms(miss, 0));
    assertThat(Samples.rms(miss, 0)).isLessThan(1.1);
  }

  @Test
  void twoHeatersGiveAProblemThatSettlesBoth(@TempDir Path directory) {
    Identified model =
        Identified.from(
            read("tclab-two-heaters.csv", "Heater 1,Heater 2", "4,5"), OptionalInt.empty());
    Problem problem =
        Examples.parse(DraftProblem.text(model, directory.resolve("new.toml"), note -> {}))
            .overridden("scenario.setpoint={step=0, y=[50, 40]}");
    Examples.rollout(
        problem,
        1000,
        step ->
            assertThat(step.k < 800 || Math.hypot(step.y[0] - 50, step.y[1] - 40) < 0.2).isTrue());
  }
}
