package dev.retc.core.internal.loop;

import dev.retc.core.Recovery;
import dev.retc.core.Status;
import dev.retc.core.internal.linalg.Vectors;
import dev.retc.core.internal.model.Levels;
import dev.retc.core.internal.model.Timetable;
import dev.retc.core.internal.qp.Constraint;
import dev.retc.core.internal.qp.DualQp;
import dev.retc.core.internal.tables.ListedSchedule;
import dev.retc.core.internal.tables.ScheduleTable;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;

/** Loads now what the JVM would otherwise load, and allocate for, in the middle of a decision. */
final class Preloader {
  private Preloader() {}

  /** Naming a class links it. These are the ones that building a controller may not have used. */
  static Object load(Timetable timetable) {
    return List.of(
        Math.class,
        System.class,
        Double.class,
        Integer.class,
        Arrays.class,
        List.class,
        Vectors.class,
        ScheduleTable.class,
        ListedSchedule.class,
        Constraint.class,
        Levels.class,
        LongSupplier.class,
        Status.values(),
        Recovery.values(),
        Planner.Scope.values(),
        DualQp.Outcome.values(),
        // A record keeps its components' names in a string constant; the JIT would create it.
        timetable.hashCode());
  }
}
