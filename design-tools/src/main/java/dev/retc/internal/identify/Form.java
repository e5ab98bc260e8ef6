package dev.retc.internal.identify;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The form of a model, and where its parameters are in one vector. It is continuous, with a step as
 * its unit of time, and A is block diagonal, so that every parameter vector gives a stable plant.
 *
 * <pre>
 * x' = A x + B (u(t − dead time) − u₀),   y = y₀ + C x + v
 * </pre>
 *
 * The disturbance v of each output is white noise through a filter of second order, which may
 * drift.
 */
record Form(List<Block> blocks, int inputs, int outputs, int stretches) {
  /** A block of A, which has as many parameters as states. */
  enum Block {
    /** Its parameter is not used. */
    INTEGRATOR(1),
    /** The logarithm of its rate. */
    LAG(1),
    /** Two poles, real or not: the logarithms of ω and ζ. */
    PAIR(2);

    final int size;

    Block(int size) {
      this.size = size;
    }
  }

  /** The parameters, in their order. A start is each stretch's state and the input before it. */
  enum Part {
    POLES,
    B,
    C,
    DEAD_TIMES,
    OUTPUT_OFFSETS,
    INPUT_OFFSETS,
    NOISE,
    STARTS
  }

  /** Two for the poles of each output's noise filter, and two for its zeros. */
  static final int NOISE_TERMS = 4;

  int order() {
    return blocks.stream().mapToInt(block -> block.size).sum();
  }

  boolean integrates() {
    return blocks.contains(Block.INTEGRATOR);
  }

  int length(Part part) {
    return switch (part) {
      case POLES -> order();
      case B -> order() * inputs;
      case C -> outputs * order();
      case DEAD_TIMES, INPUT_OFFSETS -> inputs;
      case OUTPUT_OFFSETS -> outputs;
      case NOISE -> NOISE_TERMS * outputs;
      case STARTS -> stretches * (order() + inputs);
    };
  }

  int first(Part part) {
    return Stream.of(Part.values()).takeWhile(other -> other != part).mapToInt(this::length).sum();
  }

  int length() {
    return Stream.of(Part.values()).mapToInt(this::length).sum();
  }

  IntStream indices(Part part) {
    return IntStream.range(first(part), first(part) + length(part));
  }
}
