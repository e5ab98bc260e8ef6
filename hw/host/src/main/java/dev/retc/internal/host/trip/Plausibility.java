package dev.retc.internal.host.trip;

import dev.retc.internal.design.LoadObserver;
import dev.retc.internal.design.Sampled;
import dev.retc.internal.problem.Hardware;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Judges whether a wired plant's measurements go on contradicting its model. Only {@link
 * #diagnosis} allocates.
 */
final class Plausibility {
  private static final int LEAST_STEPS_TO_TRIP = 25;
  private static final int HORIZONS_TO_TRIP = 4;

  /** Analog sensors may disagree by this share of their range, and this of their deviations. */
  private static final double OFFSET_ERROR = 0.08;

  private static final double GAIN_ERROR = 0.4;

  /** A mode that changes by less in a step is an integrator. */
  private static final double AT_REST = 1e-4;

  /** An unstable plant cannot rest where its sensors disagree by this many counts. */
  private static final double RESTLESS_COUNTS = 5;

  private final Problem problem;
  private final LoadObserver observer;
  private final Actuator[] actuators;
  private final FrozenSensor[] sensors;
  private final Evidence[] overwhelmed;
  private final Evidence disagreeing;
  private final History history;
  private final boolean redundant;
  private final boolean unstable;
  private final double smoothing;
  private final double[] loads;
  private final double[] inputs;
  private final double[] innovations;
  private final double[] sensorRanges;
  private int frozen = -1;

  Plausibility(Problem problem) {
    this.problem = problem;
    int stepsToTrip = Math.max(LEAST_STEPS_TO_TRIP, HORIZONS_TO_TRIP * problem.tuning().horizon());
    observer = new LoadObserver(problem);
    actuators = Actuator.all(problem);
    sensors =
        IntStream.range(0, problem.outputs())
            .mapToObj(i -> new FrozenSensor(problem, i, stepsToTrip))
            .toArray(FrozenSensor[]::new);
    overwhelmed =
        Stream.generate(() -> new Evidence(stepsToTrip))
            .limit(actuators.length)
            .toArray(Evidence[]::new);

    double[] rates =
        Sampled.of(problem.plant()).a().eig().getEigenvalues().stream()
            .mapToDouble(pole -> Math.log(pole.getMagnitude()))
            .toArray();
    double timeConstant =
        Arrays.stream(rates).filter(rate -> rate < -AT_REST).map(rate -> -1 / rate).max().orElse(0);
    // After a push, sensors disagree until the plant has forgotten it.
    disagreeing = new Evidence(stepsToTrip + 2 * (int) timeConstant);
    unstable = Arrays.stream(rates).anyMatch(rate -> rate > AT_REST);
    history = new History(problem, 8 * stepsToTrip);
    List<Hardware.Sensor> wired = problem.hardware().sensors();
    redundant =
        sensors.length > actuators.length && wired.stream().noneMatch(Hardware.Sensor::encoder);
    sensorRanges =
        wired.stream()
            .mapToDouble(sensor -> Math.abs(sensor.gain()) * Hardware.HIGHEST_ANALOG)
            .toArray();
    smoothing = 4.0 / stepsToTrip;
    loads = new double[actuators.length];
    inputs = new double[actuators.length];
    innovations = new double[sensors.length];
  }

  void start(double[] x) {
    observer.start(x);
  }

  /** Takes a step's measurement and the input that led to it. Returns whether to trip. */
  boolean check(double[] y, double[] u) {
    observer.correct(y);
    history.measured(y);
    boolean restless = false;
    for (int i = 0; i < y.length; i++) {
      innovations[i] += smoothing * (observer.innovation[i] - innovations[i]);
      restless |=
          unstable
              && Math.abs(innovations[i]) / sensorRanges[i]
                  > RESTLESS_COUNTS / Hardware.HIGHEST_ANALOG;
    }
    boolean trips = redundant && disagreeing.add(disagree(y));
    for (int q = 0; q < loads.length; q++) {
      loads[q] += smoothing * (observer.load(q) - loads[q]);
      inputs[q] += smoothing * (u[q] - actuators[q].safe() - inputs[q]);
      trips |=
          overwhelmed[q].add(actuators[q].isOverwhelmed(actuators[q].safe() + inputs[q], loads[q]));
    }
    for (int i = 0; i < y.length; i++) {
      frozen = sensors[i].check(y[i], u, restless) ? i : frozen;
    }
    return trips || frozen >= 0;
  }

  /** Whether the sensors differ in a way that no load explains. */
  private boolean disagree(double[] y) {
    double deviation = 0;
    double most = 0;
    for (int i = 0; i < y.length; i++) {
      most = Math.max(most, Math.abs(innovations[i]) / sensorRanges[i]);
      deviation += Math.abs(y[i] - problem.operatingPoint().y()[i]) / sensorRanges[i] / y.length;
    }
    return most > OFFSET_ERROR + GAIN_ERROR * deviation;
  }

  void advance(double[] u) {
    observer.predict(u);
    history.advance(u);
  }

  String diagnosis() {
    return new Diagnosis(problem, observer, history).text(frozen);
  }
}
