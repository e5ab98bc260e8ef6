package dev.retc.internal.host.loop;

import dev.retc.internal.host.exchange.Experiment;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Range;
import java.util.SplittableRandom;

/** The levels that an experiment asks of the inputs. Allocates nothing once built. */
final class Excitation {
  /** The steps at the safe input with which a log begins, so that it shows the plant left alone. */
  private static final int LEAD_IN = 15;

  /** A random hold is between these multiples of the usual one, evenly on a logarithmic scale. */
  private static final double SHORTEST = 0.1;

  private static final double LONGEST = 3;

  /** The levels of the steps, as shares of the range: large ones and small ones, up and down. */
  private static final double[] STEPS = {1, 0.25, 0.75, 0, 0.5};

  /** What is asked now. */
  final double[] levels;

  /** The part of each input's range that is used. */
  final Range[] ranges;

  private final Experiment experiment;
  private final SplittableRandom random;
  private final long[] nextChange;
  private final int[] changes;
  private final int leastHold;

  Excitation(Problem problem, Experiment experiment, double[] safe) {
    this.experiment = experiment;
    random = new SplittableRandom(experiment.seed());
    levels = new double[safe.length];
    ranges = new Range[safe.length];
    nextChange = new long[safe.length];
    changes = new int[safe.length];
    for (int q = 0; q < safe.length; q++) {
      Range whole = problem.inputRange(q);
      levels[q] = whole.clamp(safe[q]);
      ranges[q] =
          new Range(
              levels[q] + experiment.amplitude() * (whole.lowest() - levels[q]),
              levels[q] + experiment.amplitude() * (whole.highest() - levels[q]));
      // The inputs take turns to step.
      nextChange[q] =
          LEAD_IN
              + (experiment.signal() == Experiment.Signal.STEPS ? (long) q * experiment.hold() : 0);
    }
    // This leaves every second token for turning back.
    leastHold = 2 * problem.basePeriod();
  }

  /** Makes the changes that are due at step k. */
  void reach(long k) {
    boolean steps = experiment.signal() == Experiment.Signal.STEPS;
    for (int q = 0; q < levels.length; q++) {
      if (k >= nextChange[q]) {
        double share = steps ? STEPS[changes[q]] : random.nextDouble();
        double hold =
            steps ? levels.length : SHORTEST * Math.pow(LONGEST / SHORTEST, random.nextDouble());
        changes[q] = (changes[q] + 1) % STEPS.length;
        levels[q] = ranges[q].lowest() + share * ranges[q].width();
        nextChange[q] = k + Math.max(leastHold, Math.round(hold * experiment.hold()));
      }
    }
  }

  /** Puts a level in place of what was asked, for a short hold at least. */
  void override(int q, double level, long k) {
    levels[q] = level;
    nextChange[q] = k + Math.max(leastHold, Math.round(SHORTEST * experiment.hold()));
  }
}
