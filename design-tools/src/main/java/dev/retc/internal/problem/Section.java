package dev.retc.internal.problem;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** A part of a problem file, as in [plant]. */
public enum Section {
  PLANT,
  OPERATING_POINT,
  COST,
  CONSTRAINTS,
  BUCKET,
  CONTROLLER,
  INITIAL,
  OBSERVER,
  SCENARIO,
  TERMINAL,
  HARDWARE;

  /** Returns the section that a key starts with, whatever its letter case. */
  static Optional<Section> of(String key) {
    String start = key.replaceFirst("(?s)\\..*", "");
    return Stream.of(values())
        .filter(section -> section.name().equalsIgnoreCase(start))
        .findFirst();
  }

  /** Whether a key, as in "plant.A", is one of this section's. */
  public boolean holds(String key) {
    return key.startsWith(this + ".");
  }

  /** As it is written between the brackets. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
