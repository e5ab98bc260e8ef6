package dev.retc.core;

import dev.retc.core.internal.model.ControllerFile;
import dev.retc.core.internal.model.Entries;
import dev.retc.core.internal.model.Specification;
import dev.retc.core.internal.model.Timetable;
import dev.retc.core.internal.tables.Footprint;
import dev.retc.core.internal.tables.Phase;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A finished design, as {@code retc design --out} saves it. It is immutable and safe to share
 * between threads, and all the controllers that it makes share its tables.
 */
public final class CompiledController {
  /** The share of the heap that tables may take. The rest is for the collector and the caller. */
  private static final double HEAP_SHARE = 0.6;

  private final Specification spec;
  private final Entries entries;
  private final Footprint footprint;
  private Phase @Nullable [] phases;

  CompiledController(Entries entries) {
    this.entries = entries;
    spec = new Specification(entries);
    footprint = measure(spec.timetable, Footprint.Sizes.of(spec));
  }

  static Footprint measure(Timetable timetable, Footprint.Sizes sizes) {
    long budget = (long) (HEAP_SHARE * (double) Runtime.getRuntime().maxMemory());
    Optional<Footprint> footprint = Footprint.of(timetable, sizes, budget);
    if (footprint.isPresent()) {
      return footprint.get();
    }
    int longest = Footprint.longestHorizon(timetable, sizes, budget);
    String cause =
        Math.max(longest + 1, timetable.shortestHorizon()) > Timetable.LONGEST_HORIZON
            ? " is beyond the limit of " + Timetable.LONGEST_HORIZON
            : " needs more than the %s MB that this heap has for its tables"
                .formatted(budget >> 20);
    String mend = longest == 0 ? "no horizon fits" : "the longest horizon that fits is " + longest;
    throw new HorizonTooLongException(
        "horizon " + timetable.horizon() + cause + "; " + mend, longest);
  }

  /** Starts a controller from ingredients designed elsewhere. */
  public static ControllerBuilder builder() {
    return new ControllerBuilder(new Entries());
  }

  /**
   * Reads a controller file.
   *
   * @throws IOException if it cannot be read, is damaged or is of a newer format
   * @throws HorizonTooLongException if its tables would not fit in this JVM's heap
   */
  public static CompiledController load(Path file) throws IOException {
    Entries entries = ControllerFile.read(file);
    try {
      return new CompiledController(entries);
    } catch (HorizonTooLongException e) {
      throw e;
    } catch (IllegalArgumentException e) {
      throw new IOException(file + " does not hold a valid controller: " + e.getMessage(), e);
    }
  }

  /** Writes a controller file. A reader sees the old file or the whole new one, never a part. */
  public void save(Path file) throws IOException {
    ControllerFile.write(entries, file);
  }

  /** Returns a builder that starts from this design. */
  public ControllerBuilder toBuilder() {
    return new ControllerBuilder(entries.copy());
  }

  /**
   * Returns a controller at step 0, with a full bucket and the safe input held. The first call
   * builds the tables, which takes seconds for the longest horizons.
   */
  public Controller newController() {
    return new Controller(spec, phases());
  }

  private synchronized Phase[] phases() {
    if (phases == null) {
      phases = footprint.build(spec);
    }
    return phases;
  }

  /** Returns the name, which may be empty. */
  public String name() {
    return entries.text("name");
  }

  /** Returns the text of the problem that this was designed from, which may be empty. */
  public String source() {
    return entries.text("source");
  }

  /** Returns the seconds in one step, or 0 if the design does not say. */
  public double period() {
    return entries.number("period", 0);
  }

  /** Returns the length n of the state, without the past inputs that a dead time adds. */
  public int states() {
    return spec.states - spec.origin.pastInputs.length;
  }

  /** Returns the length m of the input. */
  public int inputs() {
    return spec.inputs;
  }

  /** Returns the length of a measurement and of a setpoint: n, unless there is an observer. */
  public int outputs() {
    return spec.outputs;
  }

  /** Returns the number of measured disturbances, which may be 0. */
  public int disturbances() {
    return spec.disturbances.count;
  }

  /** Returns the bandwidth limit. */
  public TokenBucket bucket() {
    return spec.timetable.bucket();
  }

  /** Returns the longest horizon. */
  public int horizon() {
    return spec.timetable.horizon();
  }

  /** Returns the number of schedules in the largest tree, which serves all bucket levels. */
  public long schedules() {
    return footprint.roots().stream().mapToLong(root -> root.schedules).max().orElseThrow();
  }

  /** Returns the bytes that the tables of all phases take. */
  public long tableBytes() {
    return footprint.bytes();
  }
}
