package dev.retc.internal.host.loop;

import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Hardware;
import dev.retc.internal.problem.OutputBounds;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Keeps an experiment from one bound on the outputs, with no model. It goes by their present speed,
 * and learns which way each input moves them. Allocates nothing once built.
 */
final class Fence {
  /** It turns back if this many steps at the present speed would reach the bound. */
  private static final int LOOKAHEAD = 15;

  /** The share of each step's change that enters the speed. */
  private static final double SMOOTHING = 0.25;

  /** As shares of the first distance from the bound: what is kept free, and what ends the run. */
  private static final double MARGIN = 0.05;

  private static final double BREACH = 0.1;

  final HalfSpace bound;

  /** Whether passing it does harm, unlike the end of a sensor's range. */
  private final boolean hard;

  private final Influence[] influences;

  private double excess;
  private double speed;
  private double scale;
  private double startExcess;

  private Fence(HalfSpace bound, boolean hard, int inputs) {
    this.bound = bound;
    this.hard = hard;
    influences = Stream.generate(Influence::new).limit(inputs).toArray(Influence[]::new);
  }

  /**
   * One for each bound that the outputs decide, each trip limit, and each end of an analog range.
   */
  static Fence[] all(Problem problem) {
    int p = problem.outputs();
    List<Fence> all = new ArrayList<>();
    OutputBounds.of(problem).forEach(bound -> all.add(new Fence(bound, true, problem.inputs())));
    for (int i = 0; i < p; i++) {
      List<Range> ranges =
          new ArrayList<>(
              List.of(
                  new Range(
                      problem.hardware().trip().lowest()[i],
                      problem.hardware().trip().highest()[i])));
      if (problem.hardware().isWired() && !problem.hardware().sensors().get(i).encoder()) {
        double[] ends = {
          problem.hardware().sensors().get(i).value(0),
          problem.hardware().sensors().get(i).value(Hardware.HIGHEST_ANALOG)
        };
        ranges.add(new Range(Math.min(ends[0], ends[1]), Math.max(ends[0], ends[1])));
      }
      for (Range range : ranges) {
        all.add(
            new Fence(
                new HalfSpace(new double[] {1}, range.highest(), "").within(i, p),
                false,
                problem.inputs()));
        all.add(
            new Fence(
                new HalfSpace(new double[] {-1}, -range.lowest(), "").within(i, p),
                false,
                problem.inputs()));
      }
    }
    return all.stream().filter(fence -> Double.isFinite(fence.bound.bound())).toArray(Fence[]::new);
  }

  void start(double[] y) {
    excess = bound.excess(y);
    startExcess = excess;
    scale = Math.max(-excess, hard ? bound.bound() : 0);
  }

  /** Takes a measurement, and the input that was in force before it. */
  void see(double[] y, double[] u, double[] safe) {
    double now = bound.excess(y);
    for (int q = 0; q < u.length; q++) {
      influences[q].add(u[q] - safe[q], excess - startExcess, now - excess);
    }
    speed += SMOOTHING * (now - excess - speed);
    excess = now;
  }

  boolean isThreatened() {
    return speed > 0 && excess + LOOKAHEAD * speed > -MARGIN * scale;
  }

  /**
   * The level of input q that leads away from the bound. While that is not known it is the safe
   * one, unless the input is there already: then the middle of its range is tried.
   */
  double retreat(int q, Range range, double held, double safe) {
    double sign = influences[q].sign();
    if (sign != 0) {
      return sign > 0 ? range.lowest() : range.highest();
    }
    return Math.abs(held - safe) > range.width() / 4
        ? range.clamp(safe)
        : range.lowest() + range.width() / 2;
  }

  boolean isBreached() {
    return hard && excess > Math.max(0, startExcess) + BREACH * scale;
  }
}
