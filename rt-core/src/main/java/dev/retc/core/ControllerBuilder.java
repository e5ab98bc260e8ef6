package dev.retc.core;

import dev.retc.core.internal.linalg.Matrix;
import dev.retc.core.internal.model.Entries;
import dev.retc.core.internal.tables.Footprint;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Collects the ingredients of a controller. With n states and m inputs, z = (x, w) has n + m
 * entries, where w is the held input. Arrays are copied; a matrix is an array of its rows.
 *
 * <p>{@link #build} checks shapes and ranges. That the terminal ingredients meet the method's
 * conditions is the caller's concern; {@code retc design} computes and checks them.
 */
public final class ControllerBuilder {
  private final Entries entries;

  ControllerBuilder(Entries entries) {
    this.entries = entries;
  }

  /** Sets the name. */
  public ControllerBuilder name(String name) {
    entries.put("name", name);
    return this;
  }

  /** Keeps the text of the problem with the controller. The controller does not read it. */
  public ControllerBuilder source(String text) {
    entries.put("source", text);
    return this;
  }

  /** Records the seconds in one step. */
  public ControllerBuilder period(double seconds) {
    return number("period", seconds);
  }

  /** Sets the plant x⁺ = Ax + Bu. Required. */
  public ControllerBuilder plant(double[][] a, double[][] b) {
    return matrix("A", a).matrix("B", b);
  }

  /**
   * Adds measured disturbances: x⁺ = Ax + Bu + B_d d. It needs the {@link #steadyStates}.
   *
   * @param steady E, such that (x, u) = Ed is a steady state under any constant d
   * @param origin the d that the model counts from
   */
  public ControllerBuilder disturbances(double[][] bd, double[][] steady, double[] origin) {
    return matrix("Bd", bd).matrix("Sd", steady).matrix("origin d", origin);
  }

  /**
   * Lets plans see what {@link Controller#previewSetpoint} and {@link
   * Controller#previewDisturbance} announce. It needs the {@link #steadyStates}.
   */
  public ControllerBuilder preview(boolean preview) {
    return optional("preview", preview ? 1 : 0);
  }

  /** Sets the stage cost x'Qx + u'Ru. Required. */
  public ControllerBuilder weights(double[][] q, double[][] r) {
    return matrix("Q", q).matrix("R", r);
  }

  /** Adds 2x'Nu to the stage cost. */
  public ControllerBuilder crossWeight(double[][] n) {
    return matrix("N", n);
  }

  /**
   * Makes the controller take and give absolute values. All other ingredients count from the
   * origin, a steady state strictly inside the constraints. After a reset the controller is at the
   * operating point, a steady state that may lie on them or beyond; its input is the safe one.
   *
   * @param origin the origin's (x, u)
   * @param outputs what is measured there
   * @param operatingPoint that point's (x, u)
   */
  public ControllerBuilder origin(double[] origin, double[] outputs, double[] operatingPoint) {
    return matrix("origin", origin)
        .matrix("origin y", outputs)
        .matrix("operating point", operatingPoint);
  }

  /**
   * Says that the last states hold past inputs, as for a dead time, and of which input each does.
   * The disturbances are numbered on from the inputs. The controller's callers then leave them out.
   */
  public ControllerBuilder pastInputs(int[] inputs) {
    return matrix("past inputs", Arrays.stream(inputs).asDoubleStream().toArray());
  }

  /** Sets the bandwidth limit. Required. */
  public ControllerBuilder bucket(TokenBucket bucket) {
    return matrix(
        "bucket",
        new double[] {(double) bucket.rate(), (double) bucket.cost(), (double) bucket.size()});
  }

  /** Sets the longest horizon. Required. */
  public ControllerBuilder horizon(int steps) {
    return number("horizon", steps);
  }

  /** Chooses 1, a cyclic horizon (the default), or 2, cyclic terminal ingredients. */
  public ControllerBuilder variant(int variant) {
    return number("variant", variant);
  }

  /** Makes variant 1 solve once in M steps and play the first M decisions. */
  public ControllerBuilder multiStep(boolean multiStep) {
    return number("multi-step", multiStep ? 1 : 0);
  }

  /** Sets σ, the weight of b² − β² at the end of the horizon. */
  public ControllerBuilder bucketWeight(double sigma) {
    return number("bucket weight", sigma);
  }

  /** Sets the price of each planned update, in units of the stage cost. Moves do not pay it. */
  public ControllerBuilder sendCost(double price) {
    return optional("send cost", price);
  }

  /**
   * Plans for this share of the updates to be lost, from 0 to below 1. The periodic gain and the
   * terminal costs should be designed for it too, as {@code retc design} does.
   */
  public ControllerBuilder expectedLoss(double share) {
    return optional("loss", share);
  }

  /**
   * Plans for noise: adds to each schedule's cost what noise of this covariance would cost under
   * it, so that tokens are kept for large errors. V is that of what is added to x in each step or,
   * with n + m rows, to z. It must be positive semi-definite; zero gives the problem without noise.
   */
  public ControllerBuilder expectedNoise(double[][] v) {
    if (Arrays.stream(v).flatMapToDouble(Arrays::stream).allMatch(entry -> entry == 0)) {
      entries.remove("V");
      return this;
    }
    return matrix("V", v);
  }

  /**
   * Sends only at multiples of M, which makes this ordinary MPC at the slower rate: the rival to
   * measure rollout against. It needs variant 1, a horizon that is a multiple of M, and no noise.
   */
  public ControllerBuilder periodic(boolean periodic) {
    return optional("periodic", periodic ? 1 : 0);
  }

  /**
   * Makes recovery widen all state bounds and the terminal set by one share, which keeps the loop
   * stable. Otherwise it keeps the bounds for as long as it can, which can drop a pendulum to stop
   * its cart. It is the default for an unstable plant.
   */
  public ControllerBuilder stabilityFirst(boolean stabilityFirst) {
    return number("stability first", stabilityFirst ? 1 : 0);
  }

  /** Caps the search in one decision; see {@link Decision#work()}. */
  public ControllerBuilder workLimit(long units) {
    return number("work limit", (double) units);
  }

  /** Requires Hx ≤ h, with every h positive. */
  public ControllerBuilder stateConstraints(double[][] normals, double[] bounds) {
    return halfSpaces("X", normals, bounds);
  }

  /** Requires Hu ≤ h, with every h positive. */
  public ControllerBuilder inputConstraints(double[][] normals, double[] bounds) {
    return halfSpaces("U", normals, bounds);
  }

  /** Requires H(u − w) ≤ h of every update u, with every h positive. */
  public ControllerBuilder changeConstraints(double[][] normals, double[] bounds) {
    return halfSpaces("D", normals, bounds);
  }

  /** Sets the most steps from one transmission to the next; see {@link Controller#setKeepAlive}. */
  public ControllerBuilder keepAlive(int steps) {
    return number("keep-alive", steps);
  }

  /**
   * Measures y = Cx, and corrects the predicted state by L(y − Cx). With n + m rows instead of n, L
   * also corrects an estimate of a constant load on each input.
   */
  public ControllerBuilder observer(double[][] c, double[][] l) {
    return matrix("C", c).matrix("L", l);
  }

  /**
   * Allows setpoints. The steady states are (x, u) = Sθ, where θ has m entries. A setpoint y asks
   * for θ = Ty, and gets the nearest θ that keeps the constraints.
   */
  public ControllerBuilder steadyStates(double[][] s, double[][] t) {
    return matrix("S", s).matrix("T", t);
  }

  /**
   * Prices a miss of the setpoint by |R(y − setpoint)|², in place of the T of {@link
   * #steadyStates}. R is square, and its scale that of the stage cost's root.
   */
  public ControllerBuilder setpointWeight(double[][] r) {
    return matrix("Ry", r);
  }

  /** Sets the m × (n + m) gain of the periodic controller, which sends Kz. Required. */
  public ControllerBuilder periodicGain(double[][] k) {
    return matrix("K", k);
  }

  /** Sets the terminal cost z'P_j z. Variant 1 requires j = 0, variant 2 every j below M. */
  public ControllerBuilder terminalCost(int j, double[][] p) {
    return matrix("P" + j, p);
  }

  /**
   * Sets the terminal set Z_j as Hz ≤ h. One that is not set is all of space. This drops Z_j's
   * ellipsoid and every {@link #trackingSet} and {@link #moveSet}, which belong to the sets before.
   */
  public ControllerBuilder terminalSet(int j, double[][] normals, double[] bounds) {
    entries.remove("move set .*|Y\\d+|E" + j);
    return halfSpaces("Z" + j, normals, bounds);
  }

  /** Limits the terminal set Z_j to the ellipsoid |Ez| ≤ 1, where E is square. */
  public ControllerBuilder terminalEllipsoid(int j, double[][] e) {
    return matrix("E" + j, e);
  }

  /**
   * Sets the terminal set around any steady state s, as H(z − s, s) ≤ h. It must be right for all s
   * that leave 1 % of each bound free. Without it Z_j is scaled down to fit, and moves near a bound
   * are slow. The phase is j or, with a {@link #tightening}, k mod M.
   */
  public ControllerBuilder trackingSet(int phase, double[][] normals, double[] bounds) {
    return halfSpaces("Y" + phase, normals, bounds);
  }

  /**
   * Lets a move end where only a gentler controller keeps the constraints, which makes it faster.
   * That is the periodic one with Cv added to each update, after which v ← Fv. A plan chooses the
   * first v and pays |v|², which must cover what the additions cost. It counts once each phase has
   * its {@link #moveSet}. Without one, a move plans up to eight further updates.
   */
  public ControllerBuilder tail(double[][] c, double[][] f) {
    return matrix("tail gain", c).matrix("tail step", f);
  }

  /** Like {@link #trackingSet}, for the controller with the {@link #tail}: H(z − s, s, v) ≤ h. */
  public ControllerBuilder moveSet(int phase, double[][] normals, double[] bounds) {
    return halfSpaces("move set " + phase, normals, bounds);
  }

  /**
   * Makes plans keep a distance from the constraints, for bounded disturbances. A row of margins
   * has an entry for each half-space of the state, input and change constraints, in that order.
   * Each phase's {@link #trackingSet} must then be set, and takes the place of Z_j. This drops
   * every {@link #moveSet}.
   *
   * @param steps for each phase k mod M, a row for each step of its horizon
   * @param steady the row for steady states
   */
  public ControllerBuilder tightening(double[][][] steps, double[] steady) {
    entries.remove("move set .*");
    for (int phase = 0; phase < steps.length; phase++) {
      matrix("tightening" + phase, steps[phase]);
    }
    return matrix("tightening", steady);
  }

  /**
   * Calls the visitor with each schedule that a plan may have in phase k mod M, in an array that it
   * reuses. It needs what {@link #checkHorizon} needs, and throws as that does.
   */
  public ControllerBuilder forEachSchedule(int phase, Consumer<boolean[]> visitor) {
    footprint().roots().get(phase).forEach(visitor);
    return this;
  }

  /**
   * Checks that the schedule trees fit in memory, so that a long design is not made in vain. It
   * needs only the plant, the bucket and the horizon with its variant, bucket weight and send cost.
   *
   * @throws HorizonTooLongException if they do not
   */
  public ControllerBuilder checkHorizon() {
    footprint();
    return this;
  }

  private Footprint footprint() {
    Matrix b = entries.matrix("B");
    Footprint.Sizes sizes = new Footprint.Sizes(b.rows(), b.columns(), 0, 0, false, 0);
    return CompiledController.measure(entries.timetable(), sizes);
  }

  /**
   * Returns the controller.
   *
   * @throws IllegalArgumentException if an ingredient is missing, misshapen or out of range
   * @throws HorizonTooLongException if its tables would not fit in this JVM's heap
   */
  public CompiledController build() {
    return new CompiledController(entries.copy());
  }

  /** Leaves a 0 out, so that the file keeps the older format. */
  private ControllerBuilder optional(String name, double value) {
    entries.remove(name);
    return value == 0 ? this : number(name, value);
  }

  private ControllerBuilder number(String name, double value) {
    return matrix(name, new double[] {value});
  }

  private ControllerBuilder matrix(String name, double[]... rows) {
    entries.put(name, Matrix.of(rows));
    return this;
  }

  private ControllerBuilder halfSpaces(String name, double[][] normals, double[] bounds) {
    if (normals.length != bounds.length) {
      throw new IllegalArgumentException(name + " needs one bound for each row");
    }
    Matrix h = Matrix.of(normals);
    Matrix joined = new Matrix(h.rows(), h.columns() + 1).put(0, 0, h);
    entries.put(name, joined.put(0, h.columns(), Matrix.of(bounds).transposed()));
    return this;
  }
}
