package dev.retc.core.internal.linalg;

/** Messages, kept out of the hot classes because the JIT would allocate them there. */
final class Errors {
  private Errors() {}

  static IllegalArgumentException ragged() {
    return new IllegalArgumentException("the rows of a matrix differ in length");
  }

  static IllegalArgumentException indefinite() {
    return new IllegalArgumentException("the cost is not positive definite in the inputs");
  }
}
