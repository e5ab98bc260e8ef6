package dev.retc.internal.peers;

import dev.retc.core.Controller;
import dev.retc.internal.design.Design;
import dev.retc.internal.design.Workload;
import dev.retc.internal.problem.State;
import java.util.function.DoubleSupplier;
import java.util.function.Function;

/** A solver in the comparison. */
interface Contender {
  String RETC = "retc";
  String DAQP = "DAQP";
  String OJALGO = "ojAlgo";
  String EVERY_SCHEDULE = "QP-each";

  /**
   * Does a state's set-up, which is not timed, and returns the solve, which is. That gives the
   * least cost: infinite if there is none, NaN if the solver gave up.
   */
  DoubleSupplier prepare(State state);

  static Contender named(String name, Workload workload, String daqpLibrary) {
    Function<State, Miqp> formulation = Miqp.formulation(Design.of(workload.problem()));
    return switch (name) {
      case RETC -> {
        Controller controller = workload.compiled().newController();
        yield state -> () -> state.solveWith(controller).cost();
      }
      case EVERY_SCHEDULE -> {
        EverySchedule solver = new EverySchedule(workload);
        yield state -> () -> solver.solve(state.k(), state.tokens(), state.z());
      }
      case DAQP -> new Daqp(daqpLibrary, formulation);
      case OJALGO -> new OjAlgo(formulation);
      default -> throw new IllegalArgumentException("no solver is called " + name);
    };
  }
}
