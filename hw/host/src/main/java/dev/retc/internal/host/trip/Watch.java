package dev.retc.internal.host.trip;

import dev.retc.internal.design.LoadFilter;
import dev.retc.internal.design.Sampled;
import dev.retc.internal.host.board.FirstEstimate;
import dev.retc.internal.io.Words;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Ends a run whose sensors cannot be believed, by one rule. For each way in which the rig may have
 * failed, the model runs on as that {@link Suspect} has it. The run trips when a likely suspect is
 * about to pass a bound, or when one is beyond doubt. Only {@link #diagnosis} allocates.
 */
final class Watch {
  private final Readout readout;
  private final Suspect[] suspects;

  private final Harm harm;
  private final double[] firstState;

  /** B_d, and what the last disturbances add to the state in a step. */
  private final double[][] ofDisturbances;

  private final double[] drift;
  private final double[] usual;

  private @Nullable Suspect culprit;
  private @Nullable HalfSpace atStake;

  Watch(Problem problem, double[] safe) {

    LoadFilter filter = LoadFilter.of(problem);
    FirstEstimate firstEstimate = new FirstEstimate(problem);
    readout = new Readout(problem, new Belief(problem, filter), safe);
    List<Suspect> all = new ArrayList<>();
    IntStream.range(0, problem.outputs()).forEach(i -> all.add(new DeadSensor(problem, i)));
    Mistake.all(problem)
        .forEach(
            mistake ->
                all.add(
                    new Miswiring(problem, new Belief(problem, filter), firstEstimate, mistake)));
    all.add(new Overload(problem));
    suspects = all.toArray(Suspect[]::new);

    harm = new Harm(problem);
    firstState = new double[problem.states()];
    ofDisturbances = Sampled.of(problem).bd().toArray2();
    drift = new double[problem.states()];
    usual = problem.operatingPoint().d();
  }

  /** Takes the first state and measurement. */
  void start(double[] x, double[] y) {
    readout.start(x, y);
    for (Suspect suspect : suspects) {
      System.arraycopy(x, 0, firstState, 0, x.length);
      suspect.start(firstState, y);
    }
  }

  /** Takes a step's measurement. Returns whether to trip. */
  boolean check(double[] y) {
    readout.take(y);
    for (Suspect suspect : suspects) {
      suspect.weigh(readout);
      HalfSpace bound = suspect.isLikely() ? harm.foreseenBy(suspect.belief, readout, drift) : null;
      boolean trips = suspect.isBeyondDoubt(readout) || bound != null;
      if (trips && culprit == null) {
        culprit = suspect;
        atStake = bound;
      }
    }
    return culprit != null;
  }

  /** Moves on by one step under the input u and the disturbances d. */
  void advance(double[] u, double[] d) {
    for (int i = 0; i < drift.length; i++) {
      drift[i] = Matrices.dot(ofDisturbances[i], d) - Matrices.dot(ofDisturbances[i], usual);
    }
    readout.advance(u);
    readout.belief.add(drift);
    for (Suspect suspect : suspects) {
      suspect.advance(u);
      suspect.belief.add(drift);
    }
  }

  /** Names the failure that fits best, which need not be the one that tripped. */
  String diagnosis() {
    Suspect named =
        Stream.of(suspects)
            .filter(
                suspect ->
                    suspect.lead() > 0 || suspect.isPlain(readout) || suspect.equals(culprit))
            .max(Comparator.comparingDouble(Suspect::lead))
            .orElseThrow();
    return named.text()
        + (atStake == null
            ? ""
            : ". By the model, " + Words.printable(atStake.key()) + " was about to be passed");
  }
}
