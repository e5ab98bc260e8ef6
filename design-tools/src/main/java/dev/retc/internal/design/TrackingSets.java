package dev.retc.internal.design;

import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * The terminal set around any steady state s: all (z − s, s, v) from which the periodic controller
 * with a {@link Tail} keeps the constraints for ever, GΨ_t(z − s, v) + Gs ≤ h − margin(t). A row
 * that is redundant around the origin need not be so elsewhere, so rows are tested for all s = Ep
 * that leave 1 % of each bound free.
 */
final class TrackingSets {
  /** As in the controller. */
  private static final double STEADY_SHARE = 0.99;

  private final Problem problem;
  private final Periodic periodic;
  private final Tail tail;
  private final StageRows stage;
  private final Margins margins;
  private final boolean hasMargins;
  private final int size;

  /** From (z − s, p, v) to (z − s, s, v). */
  private final SimpleMatrix embedding;

  private final List<HalfSpace> steady = new ArrayList<>();
  private final double[] scales;
  private final boolean symmetric;

  TrackingSets(Problem problem, Periodic periodic, Tail tail, Optional<Margins> given) {
    this.problem = problem;
    this.periodic = periodic;
    this.tail = tail;
    stage = StageRows.of(problem);
    hasMargins = given.isPresent();
    margins = given.orElse(Margins.none(problem.basePeriod(), stage.count()));
    size = problem.states() + problem.inputs();
    SimpleMatrix basis = SteadyStates.of(problem, periodic).basis();
    // A load frees the input from the state. Tightened limits leave room for it instead.
    if (problem.observer().filter(Problem.Observer::offsetFree).isPresent() && !hasMargins) {
      basis = basis.concatColumns(SimpleMatrix.identity(size).cols(problem.states(), size));
    }
    int firstOfTail = size + basis.getNumCols();
    embedding = new SimpleMatrix(2 * size + tail.length(), firstOfTail + tail.length());
    embedding.insertIntoThis(0, 0, SimpleMatrix.identity(size).combine(size, size, basis));
    IntStream.range(0, tail.length()).forEach(i -> embedding.set(2 * size + i, firstOfTail + i, 1));

    TerminalSets plain = new TerminalSets(problem, periodic);
    symmetric = plain.isSymmetric();
    double[] ofDeviation = plain.scales();
    scales = Arrays.copyOf(ofDeviation, embedding.getNumCols());
    SimpleMatrix sized = SimpleMatrix.diag(ofDeviation).mult(basis);
    for (int j = size; j < firstOfTail; j++) {
      scales[j] = sized.getColumn(j - size).elementMaxAbs();
    }
    if (tail.length() > 0) {
      // Every entry of v costs the same, so one size does for all.
      SimpleMatrix moved =
          SimpleMatrix.diag(ofDeviation).mult(tail.step(periodic, 0).rows(0, size));
      Arrays.fill(
          scales,
          firstOfTail,
          scales.length,
          moved.cols(size, size + tail.length()).elementMaxAbs());
    }
    SimpleMatrix none = new SimpleMatrix(stage.count(), size + tail.length());
    for (int i = 0; i < stage.count(); i++) {
      steady.add(row(none, i, STEADY_SHARE * bound(i, margins.settled())).before(embedding));
    }
  }

  /**
   * Returns the set for each j or, with margins, for each phase; or nothing if one takes more than
   * {@code mostRows}.
   */
  Optional<List<List<HalfSpace>>> all(int mostRows) {
    List<List<HalfSpace>> sets = new ArrayList<>();
    int last = problem.basePeriod() - 1;
    for (int phase = 0;
        phase <= (hasMargins ? last : problem.timetable().terminalIndex(last));
        phase++) {
      Optional<List<HalfSpace>> set = build(phase, mostRows);
      if (set.isEmpty()) {
        return Optional.empty();
      }
      sets.add(set.get());
    }
    return Optional.of(sets);
  }

  private Optional<List<HalfSpace>> build(int phase, int mostRows) {
    int steps = problem.timetable().steps(phase);
    int j = problem.timetable().terminalIndex(phase);
    GrowingPolytope set = new GrowingPolytope(scales, symmetric, flops -> {}).with(steady);
    Map<DoubleBuffer, HalfSpace> whole = new HashMap<>();
    SimpleMatrix later = SimpleMatrix.identity(size + tail.length());
    int period = periodic.period();
    List<SimpleMatrix> rowsIn =
        IntStream.range(0, period).mapToObj(p -> stage.under(tail.applied(periodic, p))).toList();
    List<SimpleMatrix> stepIn =
        IntStream.range(0, period).mapToObj(p -> tail.step(periodic, p)).toList();
    // Once the margins have settled, a row that is implied is so again in every later period.
    boolean[][] implied = new boolean[period][stage.count()];
    int open = period * stage.count();
    for (int t = 0; open > 0; t++) {
      int now = (j + t) % period;
      SimpleMatrix values = rowsIn.get(now).mult(later);
      for (int i = 0; i < stage.count(); i++) {
        if (implied[now][i]) {
          continue;
        }
        HalfSpace row = row(values, i, bound(i, margins.at(phase, steps + t)));
        HalfSpace reduced = row.before(embedding);
        if (!set.extend(List.of(reduced)).isEmpty()) {
          whole.put(GrowingPolytope.key(reduced), row);
        } else if (steps + t >= margins.stepsToSettle()) {
          implied[now][i] = true;
          open--;
        }
      }
      if (set.size() > mostRows) {
        return Optional.empty();
      }
      later = stepIn.get(now).mult(later);
    }
    if (symmetric) {
      List.copyOf(whole.values())
          .forEach(
              row ->
                  whole.putIfAbsent(
                      GrowingPolytope.key(row.mirrored().before(embedding)), row.mirrored()));
    }
    return Optional.of(
        set.minimal().stream()
            .map(GrowingPolytope::key)
            .filter(whole::containsKey)
            .map(whole::get)
            .toList());
  }

  private double bound(int i, double[] margin) {
    return stage.rows().get(i).bound() - margin[i];
  }

  /** Takes the rows' values as a map of (z − s, v). */
  private HalfSpace row(SimpleMatrix values, int i, double bound) {
    double[] normal = new double[2 * size + tail.length()];
    SimpleMatrix atRest = stage.atRest();
    Arrays.setAll(
        normal,
        c ->
            c < size
                ? values.get(i, c)
                : c < 2 * size ? atRest.get(i, c - size) : values.get(i, c - size));
    return new HalfSpace(normal, bound, stage.rows().get(i).key());
  }
}
