package dev.retc.internal.host.trip;

import dev.retc.internal.design.LoadObserver;
import dev.retc.internal.host.board.FirstEstimate;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Hardware;
import dev.retc.internal.problem.Problem;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the likely cause of a trip: the wiring mistake that best explains the last steps. */
final class Diagnosis {
  /** A mistake must leave at most this share of the misfit to be named. */
  private static final double CONVINCING = 0.3;

  /** A mistake, and how to undo it in a step's measurement and input. */
  private record Mistake(String text, BiConsumer<double[], double[]> undo) {}

  private final Problem problem;
  private final LoadObserver observer;
  private final History history;
  private final List<Hardware.Sensor> sensors;
  private final Actuator[] actuators;
  private final FirstEstimate firstEstimate;

  Diagnosis(Problem problem, LoadObserver observer, History history) {
    this.problem = problem;
    this.observer = observer;
    this.history = history;
    sensors = problem.hardware().sensors();
    actuators = Actuator.all(problem);
    firstEstimate = new FirstEstimate(problem);
  }

  /** The name of measurement i, with its pin if it has one. */
  static String channel(Problem problem, int i) {
    String name = Words.printable(problem.signals().outputs().get(i).name());
    return problem.hardware().isWired()
        ? problem.hardware().sensors().get(i).pin() + " (" + name + ")"
        : name;
  }

  /** {@code frozen} is the sensor that was found so, or negative. */
  String text(int frozen) {
    double asWired = misfit((y, u) -> {});
    Optional<String> mistake =
        mistakes().stream()
            .min(Comparator.comparingDouble(one -> misfit(one.undo)))
            .filter(best -> misfit(best.undo) < CONVINCING * asWired)
            .map(Mistake::text);
    OptionalInt still =
        IntStream.range(0, sensors.size())
            .filter(i -> frozen < 0 ? isStill(i) : i == frozen)
            .findFirst();
    if (still.isPresent() && (frozen >= 0 || mistake.isEmpty())) {
      return channel(problem, still.getAsInt())
          + " does not follow the input; it is likely stuck or unplugged, or the actuator is blocked or has no power";
    }
    return mistake.orElseGet(
        () ->
            IntStream.range(0, sensors.size())
                .mapToObj(i -> channel(problem, i))
                .collect(
                    Collectors.joining(
                        " or ",
                        "the readings of ",
                        " go on contradicting the model; look for a loose wire, a wrong gain, or a load beyond the actuator")));
  }

  private boolean isStill(int i) {
    DoubleSummaryStatistics lately =
        IntStream.range(history.size() - Math.min(history.size(), 20), history.size())
            .mapToDouble(t -> history.measurement(t)[i])
            .summaryStatistics();
    // An analog reading also rests at an end of its range when the plant is driven there.
    boolean atAnEnd = sensors.get(i).isAtAnEnd(lately.getMax());
    int from = atAnEnd ? 0 : history.size() - (int) lately.getCount();
    return IntStream.range(from, history.size())
        .allMatch(t -> history.measurement(t)[i] == lately.getMax());
  }

  private List<Mistake> mistakes() {
    List<Mistake> all = new ArrayList<>();
    for (int i = 0; i < sensors.size(); i++) {
      all.addAll(ofSensor(i));
    }
    for (int q = 0; q < actuators.length && sensors.size() > 1; q++) {
      int input = q;
      all.add(
          new Mistake(
              "PWM output %d (%s) acts against the model, so it is likely wired backwards; swap its wires, or negate its gain"
                  .formatted(
                      problem.hardware().outputs().get(q).channel() + 1,
                      Words.printable(problem.signals().inputs().get(q).name())),
              (y, u) -> u[input] = 2 * problem.operatingPoint().u()[input] - u[input]));
    }
    return all;
  }

  private List<Mistake> ofSensor(int i) {
    Hardware.Sensor sensor = sensors.get(i);
    String backwards =
        channel(problem, i)
            + " moves against the model, so it"
            + (sensors.size() == 1 ? " or the actuator" : "")
            + " is likely wired backwards; swap its wires, or negate its gain";
    double middle =
        sensor.offset() + (sensor.encoder() ? 0 : sensor.gain() * Hardware.HIGHEST_ANALOG / 2);
    List<Mistake> all = new ArrayList<>();
    for (double mirror : new double[] {middle, problem.operatingPoint().y()[i]}) {
      all.add(new Mistake(backwards, (y, u) -> y[i] = 2 * mirror - y[i]));
    }
    for (int j = 0; j < i; j++) {
      int other = j;
      all.add(
          new Mistake(
              channel(problem, j) + " and " + channel(problem, i) + " are likely swapped",
              (y, u) -> swap(y, i, other)));
    }
    return all;
  }

  private void swap(double[] y, int i, int j) {
    Hardware.Sensor first = sensors.get(i);
    Hardware.Sensor second = sensors.get(j);
    double counts = (y[i] - first.offset()) / first.gain();
    y[i] = first.offset() + first.gain() * (y[j] - second.offset()) / second.gain();
    y[j] = second.offset() + second.gain() * counts;
  }

  /** Sums the squares of the loads and the surprises that the model needs, each in its range. */
  private double misfit(BiConsumer<double[], double[]> undo) {
    double sum = 0;
    for (int t = 0; t < history.size(); t++) {
      double[] y = history.measurement(t);
      double[] u = history.input(t);
      undo.accept(y, u);
      if (t == 0) {
        double[] x = new double[problem.states()];
        firstEstimate.write(y, x);
        observer.start(x);
      }
      observer.correct(y);
      for (int q = 0; q < u.length; q++) {
        sum += Math.pow(observer.load(q) / actuators[q].range(), 2);
      }
      for (int i = 0; i < y.length; i++) {
        sum +=
            Math.pow(observer.innovation[i] / sensors.get(i).gain() / Hardware.HIGHEST_ANALOG, 2);
      }
      observer.predict(u);
    }
    return sum;
  }
}
