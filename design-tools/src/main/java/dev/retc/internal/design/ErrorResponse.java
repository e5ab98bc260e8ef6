package dev.retc.internal.design;

import static dev.retc.internal.math.Matrices.congruence;

import dev.retc.core.ControllerBuilder;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/**
 * How far one step's error can move each constraint, over all schedules, if each transmission
 * corrects it with the schedule's own gain and the periodic controller takes over after the
 * horizon.
 */
final class ErrorResponse {
  private static final int MOST_SCHEDULES = 50_000;

  /** Those that the keep-alive rules out cost little, but not nothing. */
  private static final int MOST_VISITS = 20_000_000;

  private static final int LONGEST_TAIL = 200_000;

  /** Margins are this much wider than needed, so that the worst error does not end on a bound. */
  private static final double ROOM = 1 + 1e-6;

  private final Problem problem;
  private final Periodic periodic;
  private final StageRows stage;
  private final SimpleMatrix held;

  /** For each phase, the schedules that a plan may have. */
  private final List<List<boolean[]>> schedules = new ArrayList<>();

  private int visits;

  ErrorResponse(Problem problem, Periodic periodic) {
    this.problem = problem;
    this.periodic = periodic;
    stage = StageRows.of(problem);
    held = periodic.plant().held();
    ControllerBuilder outline = Compilation.outline(problem);
    for (int p = 0; p < periodic.period(); p++) {
      int phase = p;
      schedules.add(new ArrayList<>());
      outline.forEachSchedule(phase, sends -> list(phase, sends));
    }
  }

  private void list(int phase, boolean[] sends) {
    int longest = problem.tuning().keepAlive().orElse(Integer.MAX_VALUE);
    int last = -1;
    for (int t = 0; t < sends.length && t - last <= longest; t++) {
      last = sends[t] ? t : last;
    }
    int handOver =
        sends.length
            + (periodic.period() - problem.timetable().terminalIndex(phase)) % periodic.period();
    if (handOver - last <= longest) {
      schedules.get(phase).add(sends.clone());
    }
    if (schedules.get(phase).size() > MOST_SCHEDULES || ++visits > MOST_VISITS) {
      boolean mayShorten = longest > periodic.period() + 1 && visits <= MOST_VISITS;
      throw problem.error(
          Keys.HORIZON,
          "has more than %s schedules to bound the errors of; shorten it%s"
              .formatted(
                  MOST_SCHEDULES,
                  mayShorten ? ", or set controller.keep_alive = " + (periodic.period() + 1) : ""));
    }
  }

  /** d_p(0) is what is unseen, and d_p(t) = d_{p+1}(t − 1) + the response of phase p at step t. */
  Margins margins(ErrorSets errors) {
    List<List<double[]>> responses =
        IntStream.range(0, periodic.period())
            .parallel()
            .mapToObj(p -> response(p, errors.perStep()))
            .toList();
    int phases = responses.size();
    int steps = responses.stream().mapToInt(List::size).max().orElseThrow() + phases;
    double[][][] margins = new double[phases][steps][];
    double[] settled = errors.unseen().clone();
    for (int t = 0; t < steps; t++) {
      for (int p = 0; p < phases; p++) {
        double[] margin = (t == 0 ? errors.unseen() : margins[(p + 1) % phases][t - 1]).clone();
        double[] response =
            t < responses.get(p).size() ? responses.get(p).get(t) : new double[margin.length];
        Arrays.setAll(margin, i -> margin[i] + ROOM * response[i]);
        Arrays.setAll(settled, i -> Math.max(settled[i], margin[i]));
        margins[p][t] = margin;
      }
    }
    return new Margins(margins, settled);
  }

  /** For each step until it has died out, the most for each row. The error comes after step 0. */
  private List<double[]> response(int phase, SimpleMatrix error) {
    int steps = problem.timetable().steps(phase);
    List<double[]> most =
        new ArrayList<>(Stream.generate(() -> new double[stage.count()]).limit(steps).toList());
    List<SimpleMatrix> ends = new ArrayList<>();
    for (boolean[] sends : schedules.get(phase)) {
      SimpleMatrix[] applied =
          feedback(sends, periodic.costs().get(problem.timetable().terminalIndex(phase)));
      SimpleMatrix z = error;
      for (int t = 1; t < steps; t++) {
        raise(most.get(t), stage.under(applied[t]).mult(z));
        z = held.mult(applied[t].mult(z));
      }
      ends.add(z);
    }
    SimpleMatrix later = SimpleMatrix.identity(held.getNumRows());
    double[] peak = new double[held.getNumRows()];
    for (int j = problem.timetable().terminalIndex(phase);
        !ErrorSets.hasDiedOut(ErrorSets.reach(later), peak);
        j++) {
      if (j > LONGEST_TAIL) {
        throw new JobFailed(
            "the loop decays too slowly for its errors to be bounded; raise cost.Q against cost.R");
      }
      SimpleMatrix rows = stage.under(periodic.applied(j % periodic.period())).mult(later);
      double[] tail = new double[stage.count()];
      ends.forEach(end -> raise(tail, rows.mult(end)));
      most.add(tail);
      later = periodic.step(j % periodic.period()).mult(later);
    }
    return most;
  }

  private static void raise(double[] most, SimpleMatrix response) {
    double[] reach = ErrorSets.reach(response);
    Arrays.setAll(most, i -> Math.max(most[i], reach[i]));
  }

  /**
   * For each step, the map from z to (x, u) that is optimal for the schedule without constraints.
   */
  private SimpleMatrix[] feedback(boolean[] sends, SimpleMatrix terminalCost) {
    int n = problem.states();
    int size = held.getNumRows();
    SimpleMatrix weight = problem.cost().weight();
    SimpleMatrix[] applied = new SimpleMatrix[sends.length];
    SimpleMatrix toGo = terminalCost;
    for (int t = sends.length - 1; t >= 1; t--) {
      SimpleMatrix s = weight.plus(congruence(toGo, held));
      applied[t] = SimpleMatrix.identity(size);
      if (sends[t]) {
        SimpleMatrix gain =
            s.extractMatrix(n, size, n, size).solve(s.extractMatrix(n, size, 0, n)).negative();
        applied[t].insertIntoThis(n, 0, gain.concatColumns(new SimpleMatrix(size - n, size - n)));
      }
      toGo = congruence(s, applied[t]);
    }
    return applied;
  }
}
