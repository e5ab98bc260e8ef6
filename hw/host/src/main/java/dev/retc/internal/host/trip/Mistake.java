package dev.retc.internal.host.trip;

import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Hardware;
import dev.retc.internal.problem.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A mistake in the wiring, and how to undo it in place.
 *
 * @param inMidRun whether it is made during the run, not before it
 */
record Mistake(String text, boolean inMidRun, OnReadings onReadings, Consumer<double[]> onInputs) {
  interface OnReadings {
    /** {@code atOnset} are the readings from just before the mistake. Allocates nothing. */
    void undo(double[] y, double[] atOnset);
  }

  /** Each sensor and each actuator backwards, and each pair of sensors of one kind swapped. */
  static List<Mistake> all(Problem problem) {
    List<Hardware.Sensor> sensors = problem.hardware().sensors();
    List<Mistake> all = new ArrayList<>();
    for (int i = 0; i < sensors.size(); i++) {
      all.addAll(reversedSensor(problem, i));
      for (int j = 0; j < i; j++) {
        all.addAll(
            sensors.get(i).encoder() == sensors.get(j).encoder()
                ? swapped(problem, j, i)
                : List.of());
      }
    }
    // To a single encoder, a reversed actuator is the same as being reversed itself.
    for (int q = 0;
        q < problem.inputs() && (sensors.size() > 1 || !sensors.get(0).encoder());
        q++) {
      all.add(reversedActuator(problem, q));
    }
    return all;
  }

  /**
   * An encoder counts back from where it is. An analog sensor has its ends or its gain's sign
   * wrong.
   */
  private static List<Mistake> reversedSensor(Problem problem, int i) {
    Hardware.Sensor sensor = problem.hardware().sensors().get(i);
    String text =
        Trip.channel(problem, i)
            + " moves against the model, so it"
            + (problem.outputs() == 1 ? " or the actuator" : "")
            + " is likely wired backwards; swap its wires, or negate its gain";
    double middle = sensor.value(Hardware.HIGHEST_ANALOG / 2.0);
    OnReadings turned = (y, atOnset) -> y[i] = 2 * (sensor.encoder() ? atOnset[i] : middle) - y[i];
    OnReadings negated = (y, atOnset) -> y[i] = 2 * problem.operatingPoint().y()[i] - y[i];
    return List.of(
        new Mistake(text, true, turned, u -> {}),
        new Mistake(text, false, turned, u -> {}),
        new Mistake(text, false, negated, u -> {}));
  }

  private static List<Mistake> swapped(Problem problem, int i, int j) {
    Hardware.Sensor first = problem.hardware().sensors().get(i);
    Hardware.Sensor second = problem.hardware().sensors().get(j);
    String text =
        Trip.channel(problem, i) + " and " + Trip.channel(problem, j) + " are likely swapped";
    OnReadings back =
        (y, atOnset) -> {
          double counts = first.counts(y[i]);
          y[i] = first.value(second.counts(y[j]));
          y[j] = second.value(counts);
        };
    return List.of(new Mistake(text, true, back, u -> {}), new Mistake(text, false, back, u -> {}));
  }

  private static Mistake reversedActuator(Problem problem, int q) {
    Hardware.Output output = problem.hardware().outputs().get(q);
    return new Mistake(
        "PWM output %d (%s) acts against the model, so it is likely wired backwards; swap its wires, or negate its gain"
            .formatted(
                output.channel() + 1, Words.printable(problem.signals().inputs().get(q).name())),
        false,
        (y, atOnset) -> {},
        u -> u[q] = output.lowest() + output.highest() - u[q]);
  }
}
