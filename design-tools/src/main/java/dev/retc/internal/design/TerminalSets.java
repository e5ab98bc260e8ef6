package dev.retc.internal.design;

import dev.retc.internal.io.Activity;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/** Z_j: the largest polytopes from which a periodic controller keeps all constraints for ever. */
final class TerminalSets {
  static final int MOST_ROWS = 10_000;

  /** About 10 seconds on two cores. A count, so that the same problems pass on every machine. */
  private static final long MOST_FLOPS = 36_000_000_000L;

  private final Problem problem;
  private final Periodic periodic;
  private final double[] scales;
  private final boolean symmetric;
  private final AtomicLong flops = new AtomicLong();
  private volatile String stage = "";

  TerminalSets(Problem problem, Periodic periodic) {
    this.problem = problem;
    this.periodic = periodic;
    scales = scales();
    symmetric = isSymmetric(admissible(0));
  }

  /** Whether every constraint has a mirror image. */
  boolean isSymmetric() {
    return symmetric;
  }

  private static boolean isSymmetric(List<HalfSpace> rows) {
    return rows.stream()
        .map(GrowingPolytope::key)
        .collect(Collectors.toSet())
        .containsAll(rows.stream().map(row -> GrowingPolytope.key(row.mirrored())).toList());
  }

  GrowingPolytope polytope(List<HalfSpace> rows) {
    return new GrowingPolytope(scales, symmetric && isSymmetric(rows), this::spend).with(rows);
  }

  private void spend(long more) {
    Activity.report("Designing terminal sets: " + stage);
    if (flops.addAndGet(more) > MOST_FLOPS
        && problem.control().terminalShape() == Problem.Shape.UNSTATED) {
      throw problem.error(
          Keys.TERMINAL_SET,
          "is a polytope by default, which takes too long to design for this plant; set it to "
              + (problem.tuning().errorBounds().isPresent() ? "" : "\"ellipsoid\", or to ")
              + "\"polytope\" to wait for one");
    }
  }

  /** The constraints on z = (x, w) itself in the given phase, and on the change that it sends. */
  List<HalfSpace> admissible(int phase) {
    int n = problem.states();
    int size = n + problem.inputs();
    SimpleMatrix change = periodic.applied(phase).minus(SimpleMatrix.identity(size)).rows(n, size);
    return Stream.of(
            problem.constraints().states().stream().map(row -> row.within(0, size)),
            problem.constraints().inputs().stream().map(row -> row.within(n, size)),
            before(phase == 0 ? problem.constraints().changes() : List.of(), change).stream())
        .flatMap(rows -> rows)
        .toList();
  }

  List<List<HalfSpace>> largest() {
    List<List<HalfSpace>> sets = new ArrayList<>();
    List<HalfSpace> first = firstSet();
    for (int j = periodic.period() - 1; j > 0; j--) {
      stage = "phase " + j;
      sets.add(0, polytope(leadingTo(sets.isEmpty() ? first : sets.get(0), j)).minimal());
    }
    sets.add(0, first);
    stage = "checking";
    return sets;
  }

  /**
   * For each phase but 0, the rows that must hold until the period is over. An ellipsoid takes over
   * there.
   */
  List<List<HalfSpace>> untilPhaseZero() {
    List<List<HalfSpace>> sets = new ArrayList<>();
    for (int j = periodic.period() - 1; j > 0; j--) {
      sets.add(0, leadingTo(sets.isEmpty() ? List.of() : sets.get(0), j));
    }
    sets.add(0, List.of());
    return sets;
  }

  /** The admissible states of a phase whose successor lies in {@code next}. */
  List<HalfSpace> leadingTo(List<HalfSpace> next, int phase) {
    return Stream.concat(admissible(phase).stream(), before(next, periodic.step(phase)).stream())
        .toList();
  }

  /** Adds each period's rows until all are implied. Those after an implied row are implied too. */
  private List<HalfSpace> firstSet() {
    SimpleMatrix period = periodic.periodMap();
    GrowingPolytope set = polytope(List.of());
    for (List<HalfSpace> candidates = firstPeriod(); !candidates.isEmpty(); ) {
      stage = Words.count(set.size(), "row");
      candidates = before(set.extend(candidates), period);
      if (set.size() > MOST_ROWS) {
        throw tooLarge(problem);
      }
    }
    return set.minimal();
  }

  static BadInput tooLarge(Problem problem) {
    return problem
        .settings()
        .error(
            Section.CONSTRAINTS,
            "give a terminal set of more than %s rows, as the loop decays very slowly; %sraise cost.Q against cost.R, or lengthen plant.period"
                .formatted(
                    MOST_ROWS,
                    problem.tuning().errorBounds().isPresent()
                        ? ""
                        : "set terminal.set = \"ellipsoid\", "));
  }

  private List<HalfSpace> firstPeriod() {
    List<HalfSpace> rows = List.of();
    for (int j = periodic.period() - 1; j >= 0; j--) {
      rows = leadingTo(rows, j);
    }
    return rows;
  }

  private static List<HalfSpace> before(List<HalfSpace> rows, SimpleMatrix map) {
    return rows.stream().map(row -> row.before(map)).toList();
  }

  /**
   * Weighs each coordinate by how much the constraints see of it, so that units do not matter. The
   * cost gives a floor, or a coordinate seen only through rounding errors would be blown up.
   */
  double[] scales() {
    int size = problem.states() + problem.inputs();
    double[] seen = new double[size];
    SimpleMatrix period = periodic.periodMap();
    List<HalfSpace> rows = firstPeriod();
    for (int p = 0; p < Math.min(size, 8); p++) {
      rows.stream()
          .map(HalfSpace::unitNormal)
          .forEach(row -> Arrays.setAll(seen, i -> Math.max(seen[i], Math.abs(row[i]))));
      rows = before(rows, period);
    }
    SimpleMatrix cost = periodic.costs().get(0).plus(problem.cost().weight());
    double[] priced =
        IntStream.range(0, size).mapToDouble(i -> Math.sqrt(cost.get(i, i))).toArray();
    double[] ratios =
        IntStream.range(0, size)
            .filter(i -> seen[i] > 0 && priced[i] > 0)
            .mapToDouble(i -> seen[i] / priced[i])
            .sorted()
            .toArray();
    double floor = ratios.length == 0 ? 0 : ratios[ratios.length / 2] / 100;
    return IntStream.range(0, size)
        .mapToDouble(i -> priced[i] > 0 ? Math.max(seen[i], floor * priced[i]) : seen[i])
        .map(scale -> scale > 0 ? scale : 1)
        .toArray();
  }
}
