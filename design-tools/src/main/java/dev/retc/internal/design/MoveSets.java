package dev.retc.internal.design;

import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import java.util.List;
import java.util.Optional;
import org.ejml.data.SingularMatrixException;

/**
 * The tail that moves end with, and its terminal set in each phase.
 *
 * <p>A gentler tail never makes a plan worse, since the plan may leave it unused. But it takes
 * longer to die out, so its sets have more rows and a decision takes longer. The design takes the
 * gentlest whose sets are small enough.
 */
record MoveSets(Tail tail, List<List<HalfSpace>> sets) {
  /** The factors on the price of the inputs, and the most rows that they are worth. */
  private record Candidate(List<Double> factors, int mostRows) {}

  private static final List<Candidate> CANDIDATES =
      List.of(
          new Candidate(List.of(30.0, 3e3, 3e5), 400),
          new Candidate(List.of(30.0, 3e3), 700),
          new Candidate(List.of(100.0), 1200),
          new Candidate(List.of(10.0), 1200));

  /** A large plant gets fewer rows. So does a long base period, as each phase has a copy. */
  private static final int MOST_ENTRIES = 24_000;

  private static final int MOST_ROWS_IN_ALL_PHASES = 12_000;

  /**
   * Empty if no tail is small enough, or there is no need for one. A user's own K need not be
   * optimal, and then a tail's cost is not |v|².
   */
  static Optional<MoveSets> of(Design design, Optional<Margins> margins) {
    Problem problem = design.problem();
    int stageRows = StageRows.of(problem).count();
    if (stageRows == 0 || problem.control().terminal().isPresent()) {
      return Optional.empty();
    }
    // A set with a tail has more rows than the plain one, and those of several periods.
    int fewestRows = 2 * Math.max(design.terminalSets().get(0).size(), stageRows);
    int room =
        Math.min(
            MOST_ENTRIES / (problem.states() + problem.inputs()),
            MOST_ROWS_IN_ALL_PHASES / problem.basePeriod());
    // Only a plant that coasts, like a mass, can gather the speed that the gentlest is for.
    boolean coasts = design.plant().polesBeyond(0.999) > 1;
    // A reserve has the rows a second time, and then split in two.
    int copies = design.plant().isUnstable() ? 3 : 1;
    for (Candidate candidate : CANDIDATES.subList(coasts ? 0 : 1, CANDIDATES.size())) {
      int mostRows = Math.min(candidate.mostRows / copies, room);
      Optional<MoveSets> found =
          fewestRows > mostRows
              ? Optional.empty()
              : with(candidate.factors, design, margins, mostRows);
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  private static Optional<MoveSets> with(
      List<Double> factors, Design design, Optional<Margins> margins, int mostRows) {
    Optional<Tail> tail;
    try {
      tail = Tail.of(design.problem(), design.periodic(), factors);
    } catch (SingularMatrixException e) {
      // So gentle a controller is beyond the digits of this plant. A less gentle one may not be.
      return Optional.empty();
    }
    return tail.flatMap(
        found ->
            new TrackingSets(design.problem(), design.periodic(), found, margins)
                .all(mostRows)
                .map(sets -> new MoveSets(found, sets)));
  }
}
