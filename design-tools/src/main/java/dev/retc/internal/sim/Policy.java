package dev.retc.internal.sim;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;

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
}
