package dev.retc.internal.study;

import dev.retc.internal.design.Design;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.problem.Key;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.problem.Setting;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Designs and simulates a problem at every combination of some keys' values, on all cores. */
public final class Sweep {
  private static final int MOST_POINTS = 10_000;

  /** Beyond this many points, traces are neither shown nor kept. */
  private static final int MOST_TRACES = 8;

  /** A key, and its values as TOML. */
  public record Axis(Key<?> key, List<String> values) {}

  /** A value for each axis, and what came of them. */
  public record Point(List<String> values, Outcome outcome) {}

  private Sweep() {}

  public static int size(List<Axis> axes) {
    double size = axes.stream().mapToDouble(axis -> axis.values.size()).reduce(1, (a, b) -> a * b);
    if (size > MOST_POINTS) {
      throw new BadInput("--vary makes more than " + MOST_POINTS + " points; take fewer values");
    }
    return (int) size;
  }

  /**
   * Returns the points with the first axis varying slowest. {@code done} is called from any thread.
   */
  public static List<Point> run(Problem problem, List<Axis> axes, Trial trial, Runnable done) {
    List<List<String>> grid = List.of(List.of());
    for (Axis axis : axes) {
      grid =
          grid.stream()
              .flatMap(
                  head ->
                      axis.values.stream()
                          .map(v -> Stream.concat(head.stream(), Stream.of(v)).toList()))
              .toList();
    }

    Trial each = trial.to(size(axes) <= MOST_TRACES ? Trial.Depth.DETAILS : Trial.Depth.TOTALS);
    return grid.parallelStream()
        .map(
            values -> {
              Outcome outcome = each.run(() -> design(problem, axes, values));
              done.run();
              return new Point(values, outcome);
            })
        .toList();
  }

  /** Returns what a point gains over periodic MPC on its own plant and bucket. */
  public static Saving saving(Problem problem, List<Axis> axes, Point point, Trial trial) {
    return Saving.of(
        point.outcome,
        new Rivals(design(problem, axes, point.values), trial.to(Trial.Depth.TOTALS)));
  }

  private static Design design(Problem base, List<Axis> axes, List<String> values) {
    List<Setting> changes =
        IntStream.range(0, axes.size())
            .mapToObj(i -> Setting.parse(axes.get(i).key, values.get(i), "--vary"))
            .toList();
    return Design.of(ProblemReader.read(base.settings().with(changes)));
  }
}
