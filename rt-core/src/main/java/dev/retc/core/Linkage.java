package dev.retc.core;

import java.util.Arrays;
import java.util.List;

/** Loads now what the JVM would otherwise load, and allocate for, in the middle of a decision. */
final class Linkage {
  private Linkage() {}

  /** Naming a class links it. These are the ones that building a controller may not have used. */
  static Object prepare(Timetable timetable) {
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
        TableSearch.class,
        Status.values(),
        Recovery.values(),
        DualQp.Outcome.values(),
        // A record keeps its components' names in a string constant; see Refusals.
        timetable.hashCode());
  }
}
