package dev.retc.internal.identify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.retc.internal.design.Sampled;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Signals;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Logs of chains of lags, which are simulated here in small steps. */
@Tag("slow")
class RandomPlantsTest {
  private static final int SEEDS = Integer.getInteger("retc.seeds", 15);
  private static final int SLICES = 10;

  /**
   * gain · exp(−deadTime s) / ((first s + 1)(second s + 1)); a first lag that is infinite
   * integrates.
   */
  private static final class Chain {
    final double gain;
    final double first;
    final double second;
    final int slicesLate;
    final Deque<Double> pipe = new ArrayDeque<>();
    double inner;
    double output;

    Chain(int seed) {
      Random random = new Random(seed * 0x9E3779B97F4A7C15L);
      gain = (random.nextBoolean() ? 1 : -1) * Math.pow(10, random.nextDouble(-2, 2));
      first = seed % 5 == 4 ? Double.POSITIVE_INFINITY : random.nextDouble(8, 50);
      second = random.nextBoolean() ? 0 : random.nextDouble(2, 7);
      slicesLate = random.nextInt(20 * SLICES);
      pipe.addAll(Collections.nCopies(slicesLate, 0.0));
    }

    void advance(double u) {
      for (int slice = 0; slice < SLICES; slice++) {
        pipe.add(u);
        double late = pipe.remove();
        double before = inner;
        inner = late + (inner - late) * Math.exp(-1.0 / SLICES / second);
        double drive = gain * (second > 0 ? (before + inner) / 2 : late);
        output =
            Double.isInfinite(first)
                ? output + drive / SLICES / 30
                : drive + (output - drive) * Math.exp(-1.0 / SLICES / first);
      }
    }
  }

  /**
   * Every second log drifts, every seventh has a load come on, and every third is under a
   * controller that follows the random signal.
   */
  static Log log(int seed, int length, DoubleUnaryOperator actuator, DoubleUnaryOperator sensor) {
    Chain plant = new Chain(seed);
    Random random = new Random(seed);
    double size = Math.abs(plant.gain);
    double[] u = new double[length];
    double[] y = new double[length];
    double level = 0;
    double drift = 0;
    for (int k = 0; k < length; k++) {
      level = random.nextInt(30) == 0 ? random.nextDouble(-1, 1) : level;
      drift += seed % 2 * 0.002 * size * random.nextGaussian();
      double measured = plant.output + drift + 0.02 * size * random.nextGaussian();
      double input = level - (seed % 3 == 0 ? 0.6 * measured / plant.gain : 0);
      y[k] = 100 + size * sensor.applyAsDouble(measured / size);
      u[k] = 5 + input;
      plant.advance(actuator.applyAsDouble(input) + (seed % 7 == 5 && k > length / 3 ? 0.1 : 0));
    }
    return new Log(
        1,
        List.of(new Signals.Signal("u", "", true)),
        List.of(new Signals.Signal("y", "", true)),
        List.of(new Log.Stretch(new double[][] {u}, new double[][] {y})),
        List.of());
  }

  @Test
  void stepResponseIsWithinFivePerCentAndTheIntervalsCoverTheTruth() {
    int covered = 0;
    int simplest = 0;
    int warned = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Identified model = Identified.from(log(seed, 2000, u -> u, y -> y), OptionalInt.empty());
      Chain truth = new Chain(seed);
      int steps = 20 + (Double.isInfinite(truth.first) ? 60 : (int) (4 * truth.first));
      Sampled plant = Sampled.of(model.plant(), model.pastInputs());
      SimpleMatrix c = Matrices.padded(model.plant().outputMap(), 1, plant.states());
      SimpleMatrix x = new SimpleMatrix(plant.states(), 1);
      double worst = 0;
      for (int k = 0; k < steps; k++) {
        truth.advance(1);
        x = plant.a().mult(x).plus(plant.b());
        worst = Math.max(worst, Math.abs(c.dot(x) - truth.output));
      }
      assertThat(worst).as("seed %d", seed).isLessThan(0.05 * Math.abs(truth.output));
      warned += model.warnings().isEmpty() ? 0 : 1;
      Uncertain gain = model.gains(0).get(0);
      covered +=
          Math.abs(gain.value() - truth.gain / (Double.isInfinite(truth.first) ? 30 : 1))
                  <= gain.error()
              ? 1
              : 0;
      simplest += model.order() <= (truth.second > 0 ? 2 : 1) ? 1 : 0;
    }
    System.out.printf(
        "Of %d plants, the gain's interval covers %d, and %d have no spare state%n",
        SEEDS, covered, simplest);
    assertThat(warned).isLessThanOrEqualTo(SEEDS / 30);
    assertThat(covered).isGreaterThanOrEqualTo((int) (0.8 * SEEDS));
    assertThat(simplest).isGreaterThanOrEqualTo((int) (0.9 * SEEDS));
  }

  private static String warnings(Log log) {
    return String.join(" ", Identified.from(log, OptionalInt.empty()).warnings());
  }

  @Test
  void saysWhenAModelShouldNotBeTrusted() {
    assertThat(warnings(log(2, 1500, u -> u + 0.6 * u * u, y -> y)))
        .contains("gain to \"y\" changes with the level");
    assertThat(warnings(log(2, 1500, u -> u, y -> Math.min(y, 0.2)))).contains("saturated");
    assertThat(warnings(log(1, 300, u -> 0.01 * u, y -> y))).contains("too little excitation");
  }
}
