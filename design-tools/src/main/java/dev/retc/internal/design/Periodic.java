package dev.retc.internal.design;

import static dev.retc.internal.math.Matrices.congruence;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;

/**
 * A controller that sends Kz in phase 0 and holds in the other M − 1 phases.
 *
 * @param gain K, of size m × (n + m)
 * @param costs P_j: from phase j on it costs at most z'P_j z
 */
public record Periodic(Sampled plant, SimpleMatrix gain, List<SimpleMatrix> costs) {
  /** Designs the best controller that sends once in the bucket's base period. */
  public static Periodic best(Problem problem) {
    return best(problem, problem.basePeriod());
  }

  /**
   * Designs the best controller that sends once in {@code period} steps, under the expected loss.
   */
  public static Periodic best(Problem problem, int period) {
    Sampled plant = Sampled.of(problem);
    Solvability.check(problem);
    Riccati.Solution solution =
        Riccati.solve(plant.over(period), periodWeight(problem, period))
            .orElseThrow(() -> whyNot(problem, plant, period));

    if (problem.tuning().expectedLoss() > 0) {
      solution = underLoss(problem, plant, period);
    }
    int size = plant.states() + plant.inputs();
    return from(
        problem,
        Matrices.padded(solution.gain(), plant.inputs(), size),
        Matrices.padded(solution.x(), size, size),
        period);
  }

  private static Riccati.Solution underLoss(Problem problem, Sampled plant, int period) {
    double loss = problem.tuning().expectedLoss();
    double most = LossyRiccati.mostLoss(plant.over(period));
    return Optional.of(loss)
        .filter(share -> share < most)
        .flatMap(
            share -> LossyRiccati.solve(plant.over(period), periodWeight(problem, period), share))
        .orElseThrow(
            () ->
                problem.error(
                    Keys.EXPECTED_LOSS,
                    "is %s, but with one update in %s this plant bears only a loss well below %s; mend the link, lower bucket.cost, or shorten plant.period"
                        .formatted(
                            Numbers.brief(loss),
                            Words.count(period, "step"),
                            Numbers.brief(Numbers.roundedDown(most, 3)))));
  }

  /** The share of lost updates from which on no such controller keeps the plant stable. */
  public double mostLoss() {
    return LossyRiccati.mostLoss(plant.over(period()));
  }

  /** T = Σ (Hⁱ)'W Hⁱ: the weight on (x, u) of a whole period. */
  static SimpleMatrix periodWeight(Problem problem, int period) {
    SimpleMatrix held = Sampled.of(problem).held();
    SimpleMatrix stage = problem.cost().weight();
    SimpleMatrix weight = stage;
    for (int i = 1; i < period; i++) {
      weight = stage.plus(congruence(weight, held));
    }
    return weight;
  }

  /** Takes a user's own ingredients as they are. */
  static Periodic given(Problem problem, Problem.Terminal terminal) {
    return terminal.costs().size() == problem.basePeriod()
        ? new Periodic(Sampled.of(problem), terminal.gain(), terminal.costs())
        : from(problem, terminal.gain(), terminal.costs().get(0), problem.basePeriod());
  }

  /** Completes P_0 by P_j = W + H'P_{j+1}H. */
  private static Periodic from(Problem problem, SimpleMatrix gain, SimpleMatrix first, int period) {
    Sampled plant = Sampled.of(problem);
    List<SimpleMatrix> costs = new ArrayList<>();
    for (int j = period - 1; j > 0; j--) {
      costs.add(
          0,
          problem
              .cost()
              .weight()
              .plus(congruence(costs.isEmpty() ? first : costs.get(0), plant.held())));
    }
    costs.add(0, first);
    return new Periodic(plant, gain, List.copyOf(costs));
  }

  private static BadInput whyNot(Problem problem, Sampled plant, int period) {
    SimpleMatrix weight = problem.cost().weight();
    if (!Riccati.isStabilisable(plant, weight)) {
      return Solvability.unreached(problem, "");
    }
    if (Riccati.solve(plant, weight).isEmpty()) {
      return Solvability.unweighted(problem, "");
    }
    return problem.error(
        Keys.BUCKET_COST,
        "makes the actuator hold each input for M = "
            + period
            + " steps. The plant cannot be"
            + " stabilised then, but only because of this holding: sampled that slowly, an"
            + " oscillation is out of the input's reach or grows beyond what can be computed;"
            + " change bucket.cost, bucket.rate or plant.period");
  }

  public int period() {
    return costs.size();
  }

  /** The map from z to (x, u), where u is the input applied in the given phase. */
  SimpleMatrix applied(int phase) {
    SimpleMatrix identity = SimpleMatrix.identity(gain.getNumCols());
    return phase == 0 ? identity.combine(plant.states(), 0, gain) : identity;
  }

  /** One whole period of z, from phase 0. */
  SimpleMatrix periodMap() {
    SimpleMatrix map = step(0);
    for (int j = 1; j < period(); j++) {
      map = step(j).mult(map);
    }
    return map;
  }

  /** One step of z in the given phase. */
  SimpleMatrix step(int phase) {
    return plant.held().mult(applied(phase));
  }

  /** G: an update that is Δ from Kz costs Δ'GΔ more. It is the input block of W + H'P_1 H. */
  public SimpleMatrix curvature(SimpleMatrix stageWeight) {
    int n = plant.states();
    int size = n + plant.inputs();
    return stageWeight
        .plus(congruence(costs.get(1 % period()), plant.held()))
        .extractMatrix(n, size, n, size);
  }
}
