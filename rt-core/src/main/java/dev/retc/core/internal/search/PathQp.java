package dev.retc.core.internal.search;

import dev.retc.core.internal.qp.DualPoint;
import dev.retc.core.internal.qp.DualQp;
import dev.retc.core.internal.qp.WorkCounter;
import dev.retc.core.internal.tables.Phase;
import dev.retc.core.internal.tables.Prediction;
import java.util.Arrays;

/**
 * The QPs along a path in the schedule tree, one for each fork whose other branch is still to come.
 * Each has the holds before its fork and sends at every later step, which relaxes all schedules
 * below. It goes on from the one before, and is solved only when asked for.
 */
final class PathQp {
  /** Stands for no fork. */
  static final int NONE = Integer.MAX_VALUE;

  /** Stands for a QP that has not been begun. */
  private static final int UNBEGUN = -1;

  private final DualQp qp;

  /** For each depth, the row that the path holds. */
  private final int[] heldRows;

  /** For each fork: its depth, the least penalty below it, and how deep its QP is solved. */
  private final int[] depths;

  private final double[] penalties;
  private final int[] solvedTo;

  /** For each fork, the highest value so far of a QP at or above it. */
  private final double[] bounds;

  /** The slot that has its QP: its own, or an earlier fork's if no hold lies between. */
  private final int[] slots;

  /** For each slot, its point, and whether that is the optimum or just a bound. */
  private final DualPoint[] points;

  private final boolean[] finished;

  /** The QP of a few holds, for {@link #explain}. */
  private final DualPoint reason;

  /** The slot that was looked at last. */
  private int slot;

  PathQp(DualQp qp, Phase[] phases, WorkCounter work) {
    Phase longest = phases[0];
    this.qp = qp;
    int mostForks =
        Arrays.stream(phases).mapToInt(phase -> phase.root.mostForks()).max().orElseThrow();
    points = new DualPoint[mostForks + 1];
    Arrays.setAll(points, unused -> new DualPoint(longest.mostVariables(), work));
    reason = new DualPoint(longest.mostVariables(), work);
    heldRows = new int[qp.drift.length];
    depths = new int[longest.steps + 1];
    penalties = new double[depths.length];
    solvedTo = new int[depths.length];
    bounds = new double[depths.length];
    slots = new int[depths.length];
    finished = new boolean[depths.length];
  }

  /** Forgets all QPs, for a new problem. */
  void start() {
    solvedTo[0] = UNBEGUN;
    bounds[0] = 0;
  }

  void hold(int depth, int row) {
    heldRows[depth] = row;
  }

  /** Notes where the path has got to, after so many forks. */
  void reach(int fork, int depth, double penalty) {
    depths[fork] = depth;
    penalties[fork] = penalty;
  }

  /** Notes that the path takes the first branch of the fork before this one. */
  void branch(int fork) {
    solvedTo[fork] = UNBEGUN;
    bounds[fork] = bounds[fork - 1];
  }

  /** A lower bound on |e|² for all schedules below the path, after so many forks. */
  double bound(int fork) {
    return bounds[fork];
  }

  /**
   * Solves the QPs up to that of {@code last}. Returns the first fork below which nothing is under
   * the ceiling, or at which the work ran out; or {@link #NONE}.
   */
  int catchUp(int last, double ceiling) {

    for (int fork = 0; fork <= last; fork++) {
      double below = ceiling - penalties[fork];
      if (!(solvedTo[fork] == depths[fork] || advance(fork, below))) {
        return fork;
      }
      slot = slots[fork];
      bounds[fork] = point().value();
      if (bounds[fork] >= below) {
        return fork;
      }
    }
    return NONE;
  }

  private boolean advance(int fork, double below) {
    if (solvedTo[fork] == UNBEGUN) {
      solvedTo[fork] = fork == 0 ? 0 : depths[fork - 1];
      slots[fork] = fork == 0 ? 0 : slots[fork - 1];
      if (fork == 0) {
        qp.constraints.clear(points[0]);
      } else if (solvedTo[fork] == depths[fork]) {
        return true;
      }
    }
    slot = fork;
    DualQp.Outcome outcome =
        slots[fork] == fork || qp.copy(points[slots[fork]], point())
            ? DualQp.Outcome.SOLVED
            : DualQp.Outcome.UNFINISHED;
    slots[fork] = fork;
    while (outcome == DualQp.Outcome.SOLVED && solvedTo[fork] < depths[fork]) {
      outcome = qp.hold(point(), heldRows[solvedTo[fork]++], below);
    }
    if (outcome != DualQp.Outcome.SOLVED) {
      return false;
    }
    outcome = qp.resume(point(), below);
    finished[fork] = outcome == DualQp.Outcome.SOLVED;
    return outcome != DualQp.Outcome.REFUTED;
  }

  /**
   * Finds how few of its last holds suffice to refute a fork, by adding them to the first fork's QP
   * from the last one back. It gives up beyond 60 % of them, since so many would seldom recur.
   */
  void explain(int fork, double ceiling, Nogoods nogoods, Prediction prediction) {
    int end = solvedTo[fork];
    int first = end - (end - solvedTo[0]) * 3 / 5;
    if (first == end || !qp.copy(points[0], reason)) {
      return;
    }
    double below = ceiling - penalties[fork];
    int lastStep = prediction.step(heldRows[end - 1]);
    long holds = 0;
    for (int depth = end - 1; depth >= first; depth--) {
      int stepsBack = lastStep - prediction.step(heldRows[depth]);
      DualQp.Outcome outcome = qp.hold(reason, heldRows[depth], ceiling);
      if (outcome == DualQp.Outcome.SOLVED && reason.value() < below) {
        outcome = qp.resume(reason, ceiling);
      }
      if (outcome == DualQp.Outcome.UNFINISHED || stepsBack >= Long.SIZE) {
        return;
      }
      holds |= 1L << stepsBack;
      if (reason.value() >= below) {
        nogoods.add(lastStep, holds, reason.value());
        return;
      }
    }
  }

  /** The QP at which {@link #catchUp} stopped. */
  DualPoint point() {
    return points[slot];
  }

  /** Whether that has its optimum. */
  boolean isFinished() {
    return finished[slot];
  }
}
