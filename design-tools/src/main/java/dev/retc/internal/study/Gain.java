package dev.retc.internal.study;

import dev.retc.internal.math.Matrices;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;

/** What one controller saves against another, on the same seeds and phases. */
public record Gain(Outcome own, Outcome rival) {
  /** Costs that differ by a smaller share count as the same. */
  static final double SAME = 5e-5;

  private static final double CONFIDENCE = 0.95;

  /** The share of the rival's mean cost that is saved; negative for a loss. */
  public double share() {
    return 1 - own.cost() / rival.cost();
  }

  /** What the rival saves against this controller. */
  Gain reversed() {
    return new Gain(/* own= */ rival, /* rival= */ own);
  }

  /** The share in each phase. A controller that was run in one phase has that cost in all. */
  public double[] shareByPhase() {
    double[] mine = own.costByPhase();
    double[] theirs = rival.costByPhase();
    return IntStream.range(0, mine.length == 0 ? 0 : theirs.length)
        .mapToDouble(phase -> 1 - mine[phase % mine.length] / theirs[phase])
        .toArray();
  }

  /** The least and the most that is saved in a phase. */
  public double[] range() {
    return new double[] {StatUtils.min(shareByPhase()), StatUtils.max(shareByPhase())};
  }

  /**
   * Half the width of the share's 95 % confidence interval, by a paired t-test over the seeds; NaN
   * with fewer than two.
   */
  public double uncertainty() {
    double[] mine = own.costBySeed();
    double[] theirs = rival.costBySeed();
    if (mine.length < 2 || mine.length != theirs.length) {
      return Double.NaN;
    }
    double t =
        new TDistribution(null, mine.length - 1).inverseCumulativeProbability((1 + CONFIDENCE) / 2);
    return t
        * Math.sqrt(StatUtils.variance(Matrices.minus(theirs, mine)) / mine.length)
        / rival.cost();
  }

  /** Whether other seeds might well turn the result round. */
  public boolean isWithinSpread() {
    return Math.abs(share()) <= uncertainty();
  }
}
