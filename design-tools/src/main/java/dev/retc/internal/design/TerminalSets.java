package dev.retc.internal.design;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/** Z_j: the largest polytopes from which a periodic controller keeps all constraints for ever. */
final class TerminalSets {
  static final int MOST_ROWS = 10_000;

  private final Problem problem;
  private final Periodic periodic;
  private final Implication implication;

  TerminalSets(Problem problem, Periodic periodic) {
    this.problem = problem;
    this.periodic = periodic;
    implication = new Implication(scales());
  }

  Implication implication() {
    return implication;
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
      sets.add(0, implication.reduce(leadingTo(sets.isEmpty() ? first : sets.get(0), j)));
    }
    sets.add(0, first);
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
    List<HalfSpace> set = new ArrayList<>();
    List<HalfSpace> candidates = firstPeriod();
    while (!candidates.isEmpty()) {
      int known = set.size();
      for (HalfSpace row : candidates) {
        if (!implication.holds(set, row, Implication.TOLERANCE)) {
          set.add(row);
        }
      }
      if (set.size() > MOST_ROWS) {
        throw tooLarge(problem);
      }
      candidates = before(set.subList(known, set.size()), period);
    }
    return implication.reduce(set);
  }

  static BadInput tooLarge(Problem problem) {
    return problem
        .settings()
        .error(
            "constraints",
            "give a terminal set of more than %s rows, as the loop decays very slowly; raise cost.Q against cost.R, or lengthen plant.period"
                .formatted(MOST_ROWS));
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
