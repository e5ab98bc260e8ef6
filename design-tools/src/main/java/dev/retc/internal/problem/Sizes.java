package dev.retc.internal.problem;

import java.util.Locale;

/**
 * The lengths that a problem's vectors must have.
 *
 * @param states the plant's own, without past inputs
 * @param output what a message calls an entry of a measurement
 */
record Sizes(int states, int inputs, int outputs, int disturbances, String output) {
  /** For the keys that are read before the plant. */
  static final Sizes UNKNOWN = ofStates(0);

  /** For the keys that are read once the order is known. */
  static Sizes ofStates(int states) {
    return new Sizes(states, 0, 0, 0, "output");
  }

  /** What a vector has one entry for. */
  enum Each {
    STATE,
    INPUT,
    OUTPUT,
    DISTURBANCE
  }

  int count(Each each) {
    return switch (each) {
      case STATE -> states;
      case INPUT -> inputs;
      case OUTPUT -> outputs;
      case DISTURBANCE -> disturbances;
    };
  }

  String noun(Each each) {
    return each == Each.OUTPUT ? output : each.name().toLowerCase(Locale.ROOT);
  }
}
