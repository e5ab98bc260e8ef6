package dev.retc.internal.peers;

import com.sun.jna.Library;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import dev.retc.internal.problem.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The branch and bound of DAQP (github.com/darnstrom/daqp), from a shared library of version 0.9
 * for a 64-bit machine, in double precision. Only its daqp_solve is timed.
 */
final class Daqp implements Contender {
  /** The functions used; the names are the library's. */
  @SuppressWarnings("checkstyle:MethodName")
  public interface Api extends Library {
    int setup_daqp(Pointer problem, Pointer workspace, @Nullable Pointer seconds);

    void daqp_solve(Pointer result, Pointer workspace);

    void free_daqp_workspace(Pointer workspace);

    void free_daqp_ldp(Pointer workspace);
  }

  private static final double INFINITE = 1e30;
  private static final int BINARY = 16;
  private static final int INFEASIBLE = -1;

  /** Byte offsets in DAQPProblem and DAQPResult. */
  private static final int PROBLEM_ARRAYS = 16;

  private static final int RESULT_COST = 16;
  private static final int RESULT_FLAG = 32;
  private static final int RESULT_ITERATIONS = 36;

  /** More than any of its structures takes. */
  private static final int STRUCTURE_BYTES = 4096;

  private final Api api;
  private final Function<State, Miqp> formulation;
  private final Memory workspace = new Memory(STRUCTURE_BYTES);

  /** Native memory that the library still points to. */
  private final List<Memory> held = new ArrayList<>();

  private boolean isSetUp;
  private int iterations;

  Daqp(String library, Function<State, Miqp> formulation) {
    api = Native.load(library, Api.class);
    this.formulation = formulation;
  }

  @Override
  public DoubleSupplier prepare(State state) {
    release();
    iterations = 0;
    Miqp miqp = formulation.apply(state);
    if (miqp.hopeless) {
      return () -> Double.POSITIVE_INFINITY;
    }
    int flag = api.setup_daqp(problem(miqp), workspace, null);
    isSetUp = flag > 0;
    if (!isSetUp) {
      return () -> flag == INFEASIBLE ? Double.POSITIVE_INFINITY : Double.NaN;
    }
    Memory result = allocate(STRUCTURE_BYTES);
    result.setPointer(0, doubles(new double[miqp.linear.length]));
    result.setPointer(Long.BYTES, doubles(new double[miqp.binaries + miqp.rows.size()]));
    return () -> {
      api.daqp_solve(result, workspace);
      int exit = result.getInt(RESULT_FLAG);
      iterations = result.getInt(RESULT_ITERATIONS);
      if (exit > 0) {
        return 2 * result.getDouble(RESULT_COST) + miqp.constant;
      }
      return exit == INFEASIBLE ? Double.POSITIVE_INFINITY : Double.NaN;
    };
  }

  /** Returns the iterations that a state takes, or −1 if it gives up. */
  long iterations(State state) {
    return Double.isNaN(prepare(state).getAsDouble()) ? -1 : iterations;
  }

  private Memory problem(Miqp miqp) {
    int constraints = miqp.binaries + miqp.rows.size();
    int[] sense = new int[constraints];
    Arrays.fill(sense, 0, miqp.binaries, BINARY);
    Memory senses = allocate((long) Integer.BYTES * constraints);
    senses.write(0, sense, 0, constraints);
    Pointer[] arrays = {
      doubles(miqp.hessian.getDDRM().data),
      doubles(miqp.linear),
      doubles(miqp.rows.keySet().stream().flatMap(List::stream).mapToDouble(a -> a).toArray()),
      bounds(miqp, 1),
      bounds(miqp, 0),
      senses
    };
    Memory problem = allocate(STRUCTURE_BYTES);
    problem.write(0, new int[] {miqp.linear.length, constraints, miqp.binaries}, 0, 3);
    problem.write(PROBLEM_ARRAYS, arrays, 0, arrays.length);
    return problem;
  }

  /** The lower (0) or upper (1) bounds: first those of the binaries, which are 0 and 1. */
  private Memory bounds(Miqp miqp, int side) {
    return doubles(
        DoubleStream.concat(
                DoubleStream.generate(() -> side).limit(miqp.binaries),
                miqp.rows.values().stream()
                    .mapToDouble(sides -> Math.max(-INFINITE, Math.min(INFINITE, sides[side]))))
            .toArray());
  }

  private Memory doubles(double[] values) {
    Memory memory = allocate((long) Double.BYTES * values.length);
    memory.write(0, values, 0, values.length);
    return memory;
  }

  private Memory allocate(long bytes) {
    Memory memory = new Memory(bytes);
    memory.clear();
    held.add(memory);
    return memory;
  }

  private void release() {
    if (isSetUp) {
      api.free_daqp_workspace(workspace);
      api.free_daqp_ldp(workspace);
      isSetUp = false;
    }
    workspace.clear();
    held.forEach(Memory::close);
    held.clear();
  }
}
