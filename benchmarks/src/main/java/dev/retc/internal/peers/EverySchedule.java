package dev.retc.internal.peers;

import dev.retc.core.internal.linalg.Columns;
import dev.retc.core.internal.model.ControllerFile;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.SteadyState;
import dev.retc.core.internal.model.Timetable;
import dev.retc.core.internal.qp.DualQp;
import dev.retc.core.internal.qp.WorkCounter;
import dev.retc.core.internal.tables.Footprint;
import dev.retc.core.internal.tables.ListedSchedule;
import dev.retc.core.internal.tables.Phase;
import dev.retc.internal.design.Workload;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * The baseline that shows what the search gains: the controller's own QP solver, run to the end on
 * every maximal schedule.
 */
final class EverySchedule {
  private final Timetable timetable;
  private final Phase[] phases;
  private final ListedSchedule[][] schedules;
  private final SteadyState origin;
  private final WorkCounter work = new WorkCounter();
  private final DualQp qp;
  private final double[] z;

  EverySchedule(Workload workload) {
    Specification spec = specification(workload);
    timetable = spec.timetable;
    try {
      phases = Footprint.of(timetable, Footprint.Sizes.of(spec), Long.MAX_VALUE).build(spec);
    } catch (Footprint.TooLong e) {
      throw new IllegalArgumentException(e);
    }
    schedules =
        Arrays.stream(phases)
            .map(phase -> ListedSchedule.all(phase.root, timetable, phase.terminalLevel))
            .toArray(ListedSchedule[][]::new);
    origin = new SteadyState(spec);
    qp = new DualQp(phases, work);
    z = new double[Columns.padded(spec.size)];
  }

  /** The API keeps its specification to itself, so this goes through a controller file. */
  private static Specification specification(Workload workload) {
    try {
      Path file = Files.createTempFile("retc", null);
      try {
        workload.compiled().save(file);
        return new Specification(ControllerFile.read(file));
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the least cost from (x, w), or infinity. */
  double solve(long k, long tokens, double[] state) {
    int index = (int) (k % phases.length);
    Phase phase = phases[index];
    System.arraycopy(state, 0, z, 0, state.length);
    qp.pose(phase.prediction, phase.rows, z, origin);
    work.start();
    double best = Double.POSITIVE_INFINITY;
    for (ListedSchedule schedule : schedules[index]) {
      if (schedule.admittedFrom <= tokens
          && tokens < schedule.dominatedFrom
          && qp.solve(schedule.sends, Double.POSITIVE_INFINITY) == DualQp.Outcome.SOLVED) {
        best = Math.min(best, qp.value() + timetable.bucketCost(schedule.finalLevel(tokens)));
      }
    }
    return phase.prediction.floor.form(z, z) + best;
  }
}
