package dev.retc.internal.peers;

import dev.retc.internal.problem.State;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;

/** ojAlgo's mixed-integer QP solver with its default settings. Building the model is not timed. */
final class OjAlgo implements Contender {
  private static final long GIVE_UP_MILLIS = 3000;

  static {
    // Otherwise it prints a notice about the hardware to standard output.
    System.setProperty("shut.up.ojAlgo", "true");
  }

  private final Function<State, Miqp> formulation;

  OjAlgo(Function<State, Miqp> formulation) {
    this.formulation = formulation;
  }

  @Override
  public DoubleSupplier prepare(State state) {
    Miqp miqp = formulation.apply(state);
    if (miqp.hopeless) {
      return () -> Double.POSITIVE_INFINITY;
    }
    ExpressionsBasedModel model = model(miqp);
    return () -> {
      Optimisation.Result result = model.minimise();
      if (result.getState().isOptimal()) {
        return miqp.cost(result.toRawCopy1D());
      }
      return result.getState() == Optimisation.State.INFEASIBLE
          ? Double.POSITIVE_INFINITY
          : Double.NaN;
    };
  }

  private static ExpressionsBasedModel model(Miqp miqp) {
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    model.options.time_abort = GIVE_UP_MILLIS;
    model.options.time_suffice = GIVE_UP_MILLIS;
    int count = miqp.linear.length;
    for (int i = 0; i < count; i++) {
      Variable variable = model.addVariable();
      if (i < miqp.binaries) {
        variable.binary();
      }
    }
    Expression cost = model.addExpression().weight(1);
    for (int i = 0; i < count; i++) {
      cost.set(i, 2 * miqp.linear[i]);
      for (int j = 0; j < count; j++) {
        cost.set(i, j, miqp.hessian.get(i, j));
      }
    }
    miqp.rows.forEach(
        (normal, sides) -> {
          Expression row = model.addExpression();
          for (int i = 0; i < count; i++) {
            row.set(i, normal.get(i));
          }
          if (Double.isFinite(sides[0])) {
            row.lower(sides[0]);
          }
          if (Double.isFinite(sides[1])) {
            row.upper(sides[1]);
          }
        });
    return model;
  }
}
