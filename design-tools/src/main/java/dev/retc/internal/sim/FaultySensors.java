package dev.retc.internal.sim;

import dev.retc.internal.problem.Hardware;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.TruePlant;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What a scenario's faults do to the readings. It works on counts, as wires do: each reading is a
 * factor times some sensor's true count, plus a shift. Allocates nothing once built.
 */
final class FaultySensors {
  private final TruePlant.SensorFault[] faults;
  private final Hardware.Sensor[] sensors;
  private final int[] source;
  private final double[] factor;
  private final double[] shift;
  private final double[] counts;
  private int next;

  /** Without a wiring, a sensor counts in its own unit, like an encoder. */
  FaultySensors(Problem problem) {
    int p = problem.outputs();
    faults = problem.scenario().truth().faults().toArray(TruePlant.SensorFault[]::new);
    sensors = new Hardware.Sensor[p];
    Arrays.setAll(
        sensors,
        i ->
            problem.hardware().isWired()
                ? problem.hardware().sensors().get(i)
                : new Hardware.Sensor(true, i, 1, 0, true));
    source = IntStream.range(0, p).toArray();
    factor = new double[p];
    Arrays.fill(factor, 1);
    shift = new double[p];
    counts = new double[p];
  }

  /** Turns the measurement of step k into what is read. */
  void spoil(long k, double[] y) {
    if (faults.length == 0 || k < faults[0].step()) {
      return;
    }
    for (int i = 0; i < y.length; i++) {
      counts[i] = sensors[i].counts(y[i]);
    }
    while (next < faults.length && faults[next].step() <= k) {
      begin(faults[next++]);
    }
    for (int i = 0; i < y.length; i++) {
      y[i] = sensors[i].value(reading(i));
    }
  }

  private double reading(int i) {
    return factor[i] * counts[source[i]] + shift[i];
  }

  private void begin(TruePlant.SensorFault fault) {
    int i = fault.sensor();
    int j = fault.other();
    boolean encoder = sensors[i].encoder();
    if (fault.kind() == TruePlant.SensorFault.Kind.SWAP) {
      int first = source[i];
      source[i] = source[j];
      source[j] = first;
    } else if (fault.kind() == TruePlant.SensorFault.Kind.REVERSE) {
      // An encoder counts back from where it is; a potentiometer's ends change places.
      shift[i] = (encoder ? 2 * reading(i) : Hardware.HIGHEST_ANALOG) - shift[i];
      factor[i] = -factor[i];
    } else {
      shift[i] = encoder || fault.kind() == TruePlant.SensorFault.Kind.FREEZE ? reading(i) : 0;
      factor[i] = 0;
    }
  }
}
