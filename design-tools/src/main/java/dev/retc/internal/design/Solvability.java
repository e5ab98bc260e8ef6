package dev.retc.internal.design;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.math.Modes;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** Refuses a plant that no feedback can stabilise, or that the optimal feedback would let drift. */
final class Solvability {
  private Solvability() {}

  static void check(Problem problem) {
    Sampled own = Sampled.of(problem.plant());
    Modes unreached = Modes.unseen(own.a().transpose(), own.b().transpose());
    if (unreached.hasLasting()) {
      throw constantState(problem, own)
          .orElseGet(() -> unreached(problem, names(problem, unreached)));
    }
    // With u = v − R⁻¹N'x the cost has no cross term.
    Sampled plant = Sampled.of(problem);
    Problem.Cost cost = problem.cost();
    SimpleMatrix feedback = cost.r().solve(cost.cross().transpose());
    SimpleMatrix rest = cost.q().minus(cost.cross().mult(feedback));
    SimpleMatrix seen =
        rest.elementOp(
            (int i, int j, double value) ->
                Math.abs(value) > 1e-12 * Math.abs(cost.q().get(i, j)) ? value : 0);
    Modes unseen = Modes.unseen(plant.a().minus(plant.b().mult(feedback)), seen);
    if (!unseen.hasUndamped()) {
      return;
    }
    int n = problem.ownStates();
    Modes ofThePlant = Modes.unseen(own.a(), cost.onLevels().extractMatrix(0, n, 0, n));
    if (ofThePlant.hasUndamped()) {
      throw unweighted(problem, names(problem, ofThePlant));
    }
    throw problem.error(
        Keys.R,
        "is needed: the inputs can drift against each other with no effect on what is weighted, which cost.Rdu alone does not stop; give each a weight above 0, however small");
  }

  static BadInput unreached(Problem problem, String where) {
    if (problem.settings().has(Keys.NUM)) {
      return cancelled(problem);
    }
    return problem.error(
        Keys.B,
        "does not reach a mode of plant.A%s that is unstable or undamped, so the plant cannot be stabilised; check A and B, add an input, or try another plant.period"
            .formatted(where));
  }

  /** In a transfer function, a mode is out of reach or out of sight only if a zero hides it. */
  static BadInput cancelled(Problem problem) {
    if (problem.inputs() * problem.outputs() > 1) {
      return problem.error(
          Keys.DEN,
          "has an unstable or undamped pole in more outputs than the inputs can steer apart, so the plant cannot be stabilised; check the gains, give outputs that share it one dead time, or leave one out");
    }
    return problem.error(
        Keys.NUM,
        "cancels a pole of plant.den that is unstable or undamped, so the plant cannot be stabilised; divide both by their common factor, or try another plant.period");
  }

  static BadInput unweighted(Problem problem, String where) {
    return problem.error(
        Keys.Q,
        "gives no weight to an undamped mode%s, so the optimal controller would let it drift; give every state a weight above 0, however small"
            .formatted(where));
  }

  static String names(Problem problem, Modes modes) {
    List<String> names =
        modes
            .states()
            .filter(i -> i < problem.ownStates())
            .limit(6)
            .mapToObj(i -> problem.signals().states().get(i).name())
            .toList();
    return names.isEmpty() ? "" : " (in " + Words.printable(String.join(", ", names)) + ")";
  }

  /**
   * People add a state that stays 1 to write a constant force. The input that balances it does the
   * same.
   */
  private static Optional<BadInput> constantState(Problem problem, Sampled own) {
    int n = own.states();
    SimpleMatrix change = own.a().minus(SimpleMatrix.identity(n)).concatColumns(own.b());
    return IntStream.range(0, n)
        .filter(
            i -> change.getRow(i).elementMaxAbs() == 0 && change.getColumn(i).elementMaxAbs() > 0)
        .mapToObj(
            i -> {
              double value = problem.initial().x()[i];
              SimpleMatrix others = change.copy();
              others.setColumn(i, new SimpleMatrix(n, 1));
              SimpleMatrix balance =
                  others.pseudoInverse().mult(change.getColumn(i)).scale(value == 0 ? -1 : -value);
              double[] steady =
                  balance
                      .elementOp(
                          (int r, int c, double a) ->
                              Math.abs(a) > 1e-9 * balance.elementMaxAbs() ? a : 0)
                      .getDDRM()
                      .data;
              double[] x =
                  IntStream.range(0, n).filter(j -> j != i).mapToDouble(j -> steady[j]).toArray();
              return problem.error(
                  Keys.A,
                  "keeps %s constant, so no input can stabilise it; drop the constant state, and use an operating point that balances it: under [operating_point], x = %s and u = %s"
                      .formatted(
                          Words.printable(problem.signals().states().get(i).name()),
                          Numbers.brief(x),
                          Numbers.brief(Arrays.copyOfRange(steady, n, steady.length))));
            })
        .findFirst();
  }
}
