package dev.retc.internal.sim;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.core.Decision;
import dev.retc.internal.design.InfeasibleStart;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;

/**
 * A controller as the simulator drives it. An instance serves one run at a time.
 *
 * @param compiled decides, or at least estimates and finds the targets
 */
public record Policy(CompiledController compiled, Rule rule) {
  /** Makes the decisions. */
  public interface Rule {
    /**
     * Takes a measurement; sets the step's status and whether it transmits, and writes the update.
     */
    void decide(Controller controller, double[] measurement, Step step, double[] update);
  }

  /** The rollout controller. An infeasible start fails the run. */
  public static Policy rollout(Problem problem, CompiledController compiled) {
    return new Policy(
        compiled,
        (controller, measurement, step, update) -> {
          Decision decision = controller.step(measurement);
          if (step.k == 0 && !decision.status().hasPlan()) {
            throw new JobFailed(
                InfeasibleStart.explain(
                    problem, compiled, controller, step.u, problem.scenario().delay()));
          }
          step.transmit = decision.transmit();
          step.status = StepStatus.of(decision.status());
          step.work = decision.work();
          Arrays.setAll(update, decision::input);
        });
  }
}
