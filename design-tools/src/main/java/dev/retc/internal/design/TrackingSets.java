package dev.retc.internal.design;

import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * The terminal set around any steady state s: all (z − s, s) from which the periodic controller
 * keeps the constraints for ever, GΨ_t(z − s) + Gs ≤ h − margin(t). A row that is redundant around
 * the origin need not be so elsewhere, so rows are tested for all s = Ep that leave 1 % of each
 * bound free.
 */
final class TrackingSets {
  /** As in the controller. */
  private static final double STEADY_SHARE = 0.99;

  private final Periodic periodic;
  private final StageRows stage;
  private final Margins margins;
  private final int size;

  /** From (z − s, p) to (z − s, s). */
  private final SimpleMatrix embedding;

  private final List<HalfSpace> steady = new ArrayList<>();
  private final double[] scales;

  TrackingSets(Problem problem, Periodic periodic, Margins margins) {
    this.periodic = periodic;
    this.margins = margins;
    stage = StageRows.of(problem);
    size = problem.states() + problem.inputs();
    SimpleMatrix basis = SteadyStates.of(problem, periodic).basis();
    // A load frees the input from the state. Tightened limits leave room for it instead.
    if (problem.observer().filter(Problem.Observer::offsetFree).isPresent()
        && margins.stepsToSettle() == 0) {
      basis = basis.concatColumns(SimpleMatrix.identity(size).cols(problem.states(), size));
    }
    embedding = SimpleMatrix.identity(size).combine(size, size, basis);
    double[] ofDeviation = new TerminalSets(problem, periodic).scales();
    scales = Arrays.copyOf(ofDeviation, embedding.getNumCols());
    SimpleMatrix sized = SimpleMatrix.diag(ofDeviation).mult(basis);
    for (int j = size; j < scales.length; j++) {
      scales[j] = sized.getColumn(j - size).elementMaxAbs();
    }
    double[] left =
        IntStream.range(0, stage.count()).mapToDouble(i -> bound(i, margins.settled())).toArray();
    for (int i = 0; i < left.length; i++) {
      steady.add(
          row(new SimpleMatrix(stage.count(), size), i, STEADY_SHARE * left[i]).before(embedding));
    }
  }

  /**
   * Returns the set for plans of a phase, which end after {@code steps} in the periodic
   * controller's phase j. It is empty if it takes more than {@code mostRows}.
   */
  Optional<List<HalfSpace>> build(int phase, int steps, int j, int mostRows) {
    GrowingPolytope set = new GrowingPolytope(scales, false, flops -> {}).with(steady);
    IdentityHashMap<HalfSpace, HalfSpace> whole = new IdentityHashMap<>();
    SimpleMatrix later = SimpleMatrix.identity(size);
    int period = periodic.period();
    // Once the margins have settled, a row that is implied is so again in every later period.
    boolean[][] implied = new boolean[period][stage.count()];
    int open = period * stage.count();
    for (int t = 0; open > 0; t++) {
      int now = (j + t) % period;
      SimpleMatrix values = stage.under(periodic.applied(now)).mult(later);
      for (int i = 0; i < stage.count(); i++) {
        HalfSpace row = row(values, i, bound(i, margins.at(phase, steps + t)));
        HalfSpace reduced = row.before(embedding);
        if (implied[now][i]) {
          continue;
        }
        if (!set.extend(List.of(reduced)).isEmpty()) {
          whole.put(reduced, row);
        } else if (steps + t >= margins.stepsToSettle()) {
          implied[now][i] = true;
          open--;
        }
      }
      if (whole.size() > mostRows) {
        return Optional.empty();
      }
      later = periodic.step(now).mult(later);
    }
    return Optional.of(set.minimal().stream().filter(whole::containsKey).map(whole::get).toList());
  }

  private double bound(int i, double[] margin) {
    return stage.rows().get(i).bound() - margin[i];
  }

  private HalfSpace row(SimpleMatrix ofDeviation, int i, double bound) {
    double[] normal = ofDeviation.getRow(i).concatColumns(stage.atRest().getRow(i)).getDDRM().data;
    return new HalfSpace(normal, bound, stage.rows().get(i).key());
  }
}
